use std::ops::Range;

use crate::algorithm::candidate::Point;

/// Points grouped by a counting sort.
pub(super) struct Buckets {
    pub points: Vec<Point>,
    /// Where each bucket starts, and the last one ends.
    starts: Vec<usize>,
}

impl Buckets {
    /// `bucket_of` gives a number below `count`, which fits a `u32`.
    pub fn deal(points: &[Point], count: usize, bucket_of: impl Fn(&Point) -> usize) -> Self {
        let numbers: Vec<u32> = points.iter().map(|point| bucket_of(point) as u32).collect();
        let mut starts = vec![0; count + 1];
        numbers.iter().for_each(|&number| starts[number as usize] += 1);
        // Each entry is its bucket's end for now, and moves back as the bucket fills.
        for bucket in 1..=count {
            starts[bucket] += starts[bucket - 1];
        }
        // With a spare place, since a hull closes its ring in these points.
        let mut dealt = Vec::with_capacity(points.len() + 1);
        dealt.extend_from_slice(points);
        for (point, &number) in points.iter().zip(&numbers).rev() {
            let start = &mut starts[number as usize];
            *start -= 1;
            dealt[*start] = *point;
        }
        Self { points: dealt, starts }
    }

    pub fn range(&self, bucket: usize) -> Range<usize> {
        self.starts[bucket]..self.starts[bucket + 1]
    }

    pub fn get_mut(&mut self, bucket: usize) -> &mut [Point] {
        let range = self.range(bucket);
        &mut self.points[range]
    }
}
