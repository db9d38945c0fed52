//! The search among the vertices that the filters leave, in whichever chart prunes them best.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use super::Solve;
use super::chart::Chart;
use super::ellipsoid::Ellipsoid;
use super::lon_lat::normalised;
use crate::algorithm::cell_tree::{self, Judge, Site, Sites};
use crate::algorithm::pair::{MeasuredPair, Pairing};
use crate::algorithm::radial_filter::OuterVertices;
use crate::numeric::bounds::Bounds;
use crate::numeric::point::squared_distance;

pub(super) fn run(
    ellipsoid: Ellipsoid,
    distance: Solve,
    outer: &OuterVertices<2>,
) -> MeasuredPair<2> {
    Solver::new(ellipsoid, distance, outer, 0.0).finished(outer).best
}

/// The same, unless chords leave so many pairs that each vertex would cost a geodesic.
pub(super) fn by_chords(
    ellipsoid: Ellipsoid,
    distance: Solve,
    outer: &OuterVertices<2>,
) -> Option<MeasuredPair<2>> {
    let (mut solver, (chart, sites)) =
        (Solver::new(ellipsoid, distance, outer, 0.0), earth_centred(ellipsoid, outer));
    solver.finishes(chart, sites, first_budget(ellipsoid, outer)).then_some(solver.best)
}

/// The greatest distance, and the ends of the pairs within a positive `tolerance` of it. `None` if those are many.
pub(super) fn near_ends(
    ellipsoid: Ellipsoid,
    distance: Solve,
    outer: &OuterVertices<2>,
    tolerance: f64,
) -> Option<(f64, Vec<[f64; 2]>)> {
    let Solver { best, close, room, .. } =
        Solver::new(ellipsoid, distance, outer, tolerance).finished(outer);
    let pairs = close.iter().filter(|pair| pair.distance >= best.distance - tolerance);
    (close.len() < room)
        .then(|| (best.distance, pairs.flat_map(|pair| [pair.start.at, pair.end.at]).collect()))
}

fn first_budget(ellipsoid: Ellipsoid, outer: &OuterVertices<2>) -> usize {
    // On a sphere the first chart is as tight as can be.
    if ellipsoid.flattening == 0.0 { usize::MAX } else { outer.vertices.len() / 4 + 256 }
}

fn earth_centred(ellipsoid: Ellipsoid, outer: &OuterVertices<2>) -> (Chart, Sites<2>) {
    let mut sites = Sites::new(outer, |at| ellipsoid.on_sphere(normalised(at)));
    let is_regional = ellipsoid.flattening.abs() < 0.1
        && sites.all.iter().all(|site| squared_distance(site.at, sites.all[0].at) < 1.0);
    if !is_regional {
        return (Chart::Stretched, sites);
    }
    // A geodesic bows toward the pole, so it comes no nearer the equator than its ends do. On an oblate
    // ellipsoid the meridian bends the most, and the less the farther from the equator.
    let heights = Bounds::of(sites.all.iter().map(|site| [site.at[2]]));
    let (sine, polar) = (0_f64.clamp(heights.min[0], heights.max[0]), ellipsoid.polar_radius());
    let meridian = (polar * polar + (1.0 - polar * polar) * sine * sine).sqrt().powi(3) / polar;
    sites.all.iter_mut().for_each(|site| site.at = ellipsoid.unstretched(site.at));
    (if polar <= 1.0 { Chart::Polewards(meridian) } else { Chart::EarthCentred }, sites)
}

/// Around the point `share` of the way along the best pair so far. `None` for a worldwide set, whose
/// rivals pass nowhere near that.
fn pivoted(
    ellipsoid: Ellipsoid,
    outer: &OuterVertices<2>,
    best: &MeasuredPair<2>,
    share: f64,
) -> Option<Sites<2>> {
    let solver = ellipsoid.solver();
    let [[lon, lat], [end_lon, end_lat]] = [best.start.at, best.end.at].map(normalised);
    let (length, azimuth, _, _): (f64, f64, f64, f64) = solver.inverse(lat, lon, end_lat, end_lon);
    let (pivot_lat, pivot_lon) = solver.direct(lat, lon, azimuth, share * length);

    let sites = Sites::new(outer, |at| {
        ellipsoid.around_pivot(&solver, [pivot_lon, pivot_lat], normalised(at))
    });
    let is_near_antipodal = length > 1.96 * ellipsoid.quarter_meridian() * ellipsoid.radius;
    let is_worldwide = is_near_antipodal && sites.all.iter().any(|site| site.at[2] < -0.05);
    (!is_worldwide).then_some(sites)
}

struct Solver<'a> {
    ellipsoid: Ellipsoid,
    distance: Solve<'a>,
    pairing: Pairing,
    chart: Chart,
    best: MeasuredPair<2>,
    floor: f64,
    max_tilt: f64,
    /// Pairs left before the search is abandoned.
    budget: usize,
    /// How far short of the best a pair may fall and still be noted as close. None is noted if that is 0.
    tolerance: f64,
    close: Vec<MeasuredPair<2>>,
    /// The search ends when so many are.
    room: usize,
}

impl<'a> Solver<'a> {
    fn new(
        ellipsoid: Ellipsoid,
        distance: Solve<'a>,
        outer: &OuterVertices<2>,
        tolerance: f64,
    ) -> Self {
        let (start, end) = outer.any_pair();
        Self {
            ellipsoid,
            distance,
            pairing: outer.pairing(),
            chart: Chart::Stretched,
            best: MeasuredPair { start, end, distance: 0.0 },
            floor: 0.0,
            max_tilt: f64::INFINITY,
            budget: 0,
            tolerance,
            close: Vec::new(),
            room: 2 * outer.vertices.len() + 1000,
        }
    }

    /// Which chart is tight for a set is known only by trying. So charts take turns, each with a larger
    /// budget of pairs than the last, and the work stays within a constant of the better one's.
    fn finished(mut self, outer: &OuterVertices<2>) -> Self {
        let (ellipsoid, mut budget) = (self.ellipsoid, first_budget(self.ellipsoid, outer));
        // Rivals cross in the middle, or fan out from a small geometry to a ring around it.
        let pivots: &[f64] =
            if self.pairing == Pairing::Within { &[0.5] } else { &[0.5, 0.0, 1.0] };
        loop {
            let (chart, sites) = earth_centred(ellipsoid, outer);
            if self.finishes(chart, sites, budget) {
                return self;
            }
            budget = budget.saturating_mul(16);
            for &share in pivots {
                let sites = pivoted(ellipsoid, outer, &self.best, share);
                if sites.is_some_and(|sites| self.finishes(Chart::Pivoted, sites, budget)) {
                    return self;
                }
            }
        }
    }

    fn finishes(&mut self, chart: Chart, sites: Sites<2>, budget: usize) -> bool {
        (self.chart, self.budget) = (chart, budget);
        if self.best.distance > 0.0 {
            self.tighten();
        } else {
            self.floor = 0.0;
        }
        cell_tree::search(sites, self);
        self.budget > 0 || self.close.len() >= self.room
    }

    fn solve(&mut self, p: &Site<2>, q: &Site<2>) {
        let ((start, end), best) = (self.pairing.orient(p.vertex, q.vertex), self.best);
        let is_solved = best.distance > 0.0 && (start.at, end.at) == (best.start.at, best.end.at);
        let distance = if is_solved { best.distance } else { (self.distance)(start.at, end.at) };
        if self.tolerance > 0.0 && distance >= self.least() {
            self.close.push(MeasuredPair { start, end, distance });
        }
        if distance > best.distance {
            self.best = MeasuredPair { start, end, distance };
            self.tighten();
        } else if distance == best.distance
            && (start.index, end.index) < (best.start.index, best.end.index)
        {
            self.best = MeasuredPair { start, end, distance };
        }
    }

    /// The least distance that still matters.
    fn least(&self) -> f64 {
        self.best.distance - self.tolerance
    }

    fn tighten(&mut self) {
        self.floor = self.chart.floor(self.ellipsoid, self.least()).powi(2);
        self.max_tilt = self.chart.max_tilt(self.ellipsoid, self.least());
    }
}

impl Judge<2> for Solver<'_> {
    fn floor(&self) -> f64 {
        self.floor
    }

    fn max_tilt(&self) -> f64 {
        self.max_tilt
    }

    fn offer(&mut self, p: &Site<2>, q: &Site<2>) {
        if self.chart != Chart::Stretched || self.ellipsoid.ceiling(p.at, q.at) >= self.least() {
            self.solve(p, q);
        }
        self.budget = self.budget.saturating_sub(1);
        if self.budget == 0 || self.close.len() >= self.room {
            self.floor = f64::INFINITY;
        }
    }
}
