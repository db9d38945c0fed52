//! Pairs of cells, the most promising first, until none can beat the best line.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::boundary::Boundary;
use super::capsule::Capsule;
use super::chord::{self, Chord};
use super::corridor::Corridor;
use super::piece::Piece;
use crate::error::Error;

/// With no more vertices in a corridor, trying the lines through them is cheaper than halving it.
const FEW: usize = 8;
/// In margins. Halving pieces that are this short would not make their corridor much thinner.
const MIN_SIZE: f64 = 1000.0;
/// How many pairs are taken between two questions whether to go on.
const PATIENCE: u32 = 1024;

struct Pair {
    /// No line from one piece to the other is longer.
    bound: f64,
    pieces: [Piece; 2],
}

struct Search<'a> {
    boundary: &'a Boundary,
    waiting: BinaryHeap<Pair>,
    /// Pairs that are taken depth first because the heap is full, so that memory stays in proportion.
    urgent: Vec<Pair>,
    floor: f64,
    best: Option<Chord>,
}

/// The longest chord, if it is longer than `floor`.
pub(super) fn run(
    boundary: &Boundary,
    floor: f64,
    goes_on: &mut dyn FnMut() -> bool,
) -> Result<Option<Chord>, Error> {
    let mut search =
        Search { boundary, waiting: BinaryHeap::new(), urgent: Vec::new(), floor, best: None };
    search.add([Piece::whole(0); 2]);
    let mut taken = 0_u32;
    while let Some(pair) =
        search.urgent.pop().or_else(|| search.waiting.pop().filter(|it| it.bound > search.floor))
    {
        if taken.is_multiple_of(PATIENCE) && !goes_on() {
            return Err(Error::Interrupted);
        } else if pair.bound > search.floor {
            search.take(pair.pieces);
        }
        taken = taken.wrapping_add(1);
    }
    Ok(search.best)
}

impl Search<'_> {
    fn add(&mut self, pieces: [Piece; 2]) {
        let [from, to] = pieces.map(|piece| piece.capsule(self.boundary));
        let bound = self.boundary.surface.farthest(from.ends, to.ends) + from.radius + to.radius;
        if bound <= self.floor {
        } else if self.waiting.len() < 2 * self.boundary.vertices.len() + (1 << 16) {
            self.waiting.push(Pair { bound, pieces });
        } else {
            self.urgent.push(Pair { bound, pieces });
        }
    }

    fn take(&mut self, pieces @ [one, other]: [Piece; 2]) {
        let cells = pieces.map(|piece| &self.boundary.cells[piece.cell]);
        if one == other {
            return match cells[0].halves.map(|halves| halves.map(Piece::whole)) {
                Some([a, b]) => {
                    [[a, a], [b, b], [a, b]].into_iter().for_each(|pair| self.add(pair))
                }
                None => self.try_lines(&[cells[0].first, cells[0].last], &[cells[0].capsule; 2]),
            };
        }
        let capsules = pieces.map(|piece| piece.capsule(self.boundary));
        let corridor = Corridor::new(self.boundary, &capsules[0], &capsules[1]);
        if corridor.is_blocked() {
            return;
        }
        let larger = usize::from(capsules[1].size() > capsules[0].size());
        let is_least = capsules[larger].size() < MIN_SIZE * self.boundary.margin;
        if (is_least || cells.iter().all(|cell| cell.last - cell.first < FEW))
            && let Some(vertices) = corridor.vertices(if is_least { usize::MAX } else { FEW })
        {
            // Many are left only if they lie on one line, or nearly so, as on a staircase.
            let vertices =
                if vertices.len() > 8 * FEW { corridor.innermost(vertices) } else { vertices };
            return self.try_lines(&vertices, &capsules);
        }
        for half in pieces[larger].split(self.boundary).into_iter().flatten() {
            self.add([half, pieces[1 - larger]]);
        }
    }

    /// Each line through two of the vertices that may be the best with its ends in the `targets`.
    fn try_lines(&mut self, vertices: &[usize], targets: &[Capsule; 2]) {
        let at = |&vertex: &usize| self.boundary.vertices[vertex].at;
        for (number, start) in vertices.iter().map(at).enumerate() {
            for toward in vertices[number + 1..].iter().map(at) {
                let axis = self.boundary.axis(start, toward);
                if let Some(one) = axis.passage(&targets[0])
                    && let Some(other) = axis.passage(&targets[1])
                    && (other[1] - one[0]).max(one[1] - other[0]) > self.floor
                    && let Some(chord) = chord::through(self.boundary, start, toward)
                    && chord.length > self.floor
                {
                    (self.floor, self.best) = (chord.length, Some(chord));
                }
            }
        }
    }
}

impl Ord for Pair {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Pair {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pair {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pair {}
