//! The section `$Nodes`. Elements name nodes by their tags, which may have gaps and any order.

use super::stream::MshStream;
use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Point;

const TAG: &str = "the tag of a node";

/// Each tag with its node's place in the file, sorted.
pub struct NodeTable(Vec<(i64, usize)>);

impl NodeTable {
    /// `is_parametric` stands for version 2's `$ParametricNodes`.
    pub fn read(stream: &mut MshStream, is_parametric: bool, points: &mut Vec<Point>) -> Result<Self> {
        let mut tags = Vec::new();
        if stream.has_entities {
            let (block_count, total) = stream.begin_blocks("nodes")?;
            for _ in 0..block_count {
                let (dimension, _) = (stream.dimension()?, stream.int("the tag of an entity")?);
                let parameters = if stream.int("0 or 1")? == 0 { 0 } else { dimension };
                let count = stream.count("nodes")?;
                (0..count).try_for_each(|_| tags.try_push((stream.tag(TAG)?, tags.len())))?;
                for _ in 0..count {
                    points.try_push(stream.point()?)?;
                    stream.skip_reals(parameters)?;
                    stream.end_line("node")?;
                }
            }
            stream.require_total(tags.len(), total, "nodes")?;
        } else {
            let count = stream.scanner.count("the number of nodes")?;
            stream.begin_numbers();
            for node in 0..count {
                tags.try_push((stream.tag(TAG)?, node))?;
                points.try_push(stream.point()?)?;
                if is_parametric {
                    let (dimension, _) = (stream.dimension()?, stream.int("the tag of an entity")?);
                    stream.skip_reals(dimension % 3)?;
                }
                stream.end_line("node")?;
            }
        }
        tags.sort_unstable();
        if let Some([(tag, _), _]) =
            tags.array_windows().find(|[a, b]| a.0 == b.0 && points[a.1] != points[b.1])
        {
            fail!(BadFile, "two nodes have the tag {tag}");
        }
        tags.dedup_by_key(|own| own.0);
        Ok(Self(tags))
    }

    /// Reads a tag, and gives its node's place.
    #[inline]
    pub fn next(&self, stream: &mut MshStream) -> Result<i64> {
        let tag = stream.tag(TAG)?;
        // Most files number their nodes from 1, without gaps.
        let usual = self.0.get((tag as usize).wrapping_sub(1)).filter(|own| own.0 == tag);
        match usual
            .or_else(|| self.0.binary_search_by_key(&tag, |own| own.0).ok().map(|place| &self.0[place]))
        {
            Some(&(_, node)) => Ok(node as i64),
            None => Err(stream.scanner.fault(format_args!("no node has the tag {tag}"))),
        }
    }
}
