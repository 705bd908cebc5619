//! The vector instructions that a call runs on.

use crate::InstructionSet;

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

impl Isa {
    pub fn best() -> Self {
        let wide_first = [InstructionSet::Avx512, InstructionSet::Avx2, InstructionSet::Neon];
        wide_first.into_iter().find_map(Self::detect).unwrap_or(Self::Portable)
    }

    pub fn detect(wanted: InstructionSet) -> Option<Self> {
        match wanted {
            InstructionSet::Best => Some(Self::best()),
            InstructionSet::Portable => Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => pulp::aarch64::Neon::try_new().map(Self::Neon),
            _ => None,
        }
    }

    /// Every instruction set that this processor can run.
    #[cfg(test)]
    pub fn available() -> Vec<Self> {
        use InstructionSet::{Avx2, Avx512, Neon, Portable};
        [Portable, Avx2, Avx512, Neon].into_iter().filter_map(Self::detect).collect()
    }
}

impl Default for Isa {
    fn default() -> Self {
        Self::best()
    }
}
