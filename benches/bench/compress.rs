//! Time of compression against the number of nodes.

use fastrand::Rng;
use tetrafreeq::{Options, compress_rule};

use crate::timing::least_time;

pub fn run() {
    let mut random = Rng::with_seed(1);
    let nodes: Vec<[f64; 3]> = (0..1_000_000).map(|_| [(); 3].map(|()| random.f64())).collect();
    let weights: Vec<f64> = nodes.iter().map(|_| random.f64()).collect();
    println!("\nCompression of random nodes in a cube: milliseconds");
    println!("   nodes  degree 4  degree 6  degree 10");
    for count in [1_000, 10_000, 100_000, 1_000_000] {
        let call =
            |degree| compress_rule(&nodes[..count], &weights[..count], degree, &Options::default()).unwrap();
        let [four, six, ten] = [4, 6, 10].map(|degree| 1e3 * least_time(|| call(degree)));
        println!("{count:8}{four:10.2}{six:10.2}{ten:11.2}");
    }
}
