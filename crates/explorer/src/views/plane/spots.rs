//! Finds a place for a region's name at which it cannot be taken for another's: beside its curve or
//! on it where no other is near, or else at the end of a leader.

use stability_core::sort;

use super::occupancy::{Occupancy, walk};
use super::regions::DrawnRegion;
use crate::draw::{Canvas, Point, Rect, length, point};

/// How far a name stands from its own curve, and how far every other must then be.
const GAP: f64 = 6.0;
const CLEARANCE: f64 = 12.0;
/// The same for a name that is on its curve.
const CLEARANCE_ON_CURVE: f64 = 3.0;
/// A name may hide part of a curve that is this many times as long.
const LEAST_CURVE_RATIO: f64 = 5.0;
/// A leader is tested for crossings at points this far apart.
const CROSSING_WIDTH: f64 = 4.0;
const LEADER_LENGTHS: [f64; 4] = [13.0, 24.0, 40.0, 64.0];
const SIDES: [(f64, f64); 8] = [
    (0.0, -1.0),
    (0.0, 1.0),
    (-1.0, 0.0),
    (1.0, 0.0),
    (-1.0, -1.0),
    (1.0, -1.0),
    (-1.0, 1.0),
    (1.0, 1.0),
];
/// When the whole plane is searched, it is in this many steps each way.
const SEARCH_STEPS: u32 = 40;

/// What counts against a place. A leader's length counts too, at one for each pixel.
mod cost {
    pub const AT_THE_BOTTOM: f64 = 24.0;
    pub const UNSTABLE_SIDE: f64 = 45.0;
    pub const ON_CURVE: f64 = 50.0;
    pub const LEADER: f64 = 70.0;
    /// For each cell of a line: that is covered, that is near, and that is at a leader's end.
    pub const CURVE: f64 = 25.0;
    pub const AXIS: f64 = 4.0;
    pub const NEARBY_CURVE: f64 = 0.7;
    pub const AMBIGUOUS_END: f64 = 30.0;
    pub const CROSSED_CURVE: f64 = 14.0;
    pub const CROSSED_TEXT: f64 = 200.0;
    pub const HINT: f64 = 120.0;
    pub const TICK: f64 = 250.0;
    pub const HANDLE: f64 = 600.0;
}

/// What else is on the plane.
#[derive(Clone, Default, PartialEq)]
pub struct Obstacles {
    /// No name may touch these.
    pub fixed: Vec<Rect>,
    /// These are covered only for want of a better place. A tick then gives way.
    pub ticks: Vec<Rect>,
    pub handles: Vec<Rect>,
    pub hints: Vec<Rect>,
    pub leaders: Vec<[Point; 2]>,
}

impl Obstacles {
    pub fn add(&mut self, spot: &Spot) {
        self.fixed.push(spot.rect.inset(-2.0));
        self.leaders.extend(spot.leader);
    }

    fn cost(&self, rect: &Rect, leader: Option<[Point; 2]>) -> f64 {
        let covered =
            |others: &[Rect]| others.iter().filter(|other| other.overlaps(rect)).count() as f64;
        let crosses = |rect: &Rect, [from, to]: [Point; 2]| rect.clip_segment(from, to).is_some();
        let mut crossings = self
            .leaders
            .iter()
            .filter(|&&other| crosses(rect, other))
            .count();
        if let Some(leader) = leader {
            let others = self.fixed.iter().chain(&self.handles).chain(&self.ticks);
            crossings += others.filter(|other| crosses(other, leader)).count();
        }
        cost::TICK * covered(&self.ticks)
            + cost::HANDLE * covered(&self.handles)
            + cost::HINT * covered(&self.hints)
            + cost::CROSSED_TEXT * crossings as f64
    }
}

pub struct Spot {
    pub rect: Rect,
    /// From the name to the curve.
    pub leader: Option<[Point; 2]>,
    /// Whether a curve passes under it.
    pub is_on_a_curve: bool,
    /// The point of its own curve that it stands by, if that is in view.
    pub anchor: Option<Point>,
}

pub struct Spots<'a> {
    regions: Vec<&'a DrawnRegion>,
    curves: Vec<Occupancy>,
    lengths: Vec<f64>,
    axes: Occupancy,
    canvas: &'a Canvas,
}

/// Some forty points along the boundary's longer pieces, so that no name is given to a mere island.
fn anchors(boundary: &[Vec<Point>]) -> Vec<Point> {
    let longest = boundary.iter().map(|line| length(line)).fold(0.0, f64::max);
    let mut main = boundary.to_vec();
    main.retain(|line| length(line) >= 0.3 * longest);
    let total: f64 = main.iter().map(|line| length(line)).sum();
    let mut points = walk(&main, (total / 40.0).max(5.0));
    if points.is_empty() {
        points.extend(main.iter().flatten().take(1));
    }
    points
}

/// A rectangle of this size on one side of `anchor`, `distance` from it.
fn beside(anchor: Point, (dx, dy): (f64, f64), distance: f64, [width, height]: [f64; 2]) -> Rect {
    let reach = distance / dx.hypot(dy);
    Rect::around(
        anchor.moved(dx * (width / 2.0 + reach), dy * (height / 2.0 + reach)),
        width,
        height,
    )
}

/// The best place so far for one name.
struct Search<'a> {
    spots: &'a Spots<'a>,
    own: usize,
    obstacles: &'a Obstacles,
    cost: f64,
    best: Option<Spot>,
}

impl<'a> Spots<'a> {
    pub fn new(regions: Vec<&'a DrawnRegion>, axes: &[Vec<Point>], canvas: &'a Canvas) -> Self {
        let boundaries = || regions.iter().map(|region| &region.boundary);
        Self {
            curves: boundaries()
                .map(|lines| Occupancy::new(lines, canvas))
                .collect(),
            lengths: boundaries()
                .map(|lines| lines.iter().map(|line| length(line)).sum())
                .collect(),
            axes: Occupancy::new(axes, canvas),
            regions,
            canvas,
        }
    }

    /// The regions by how little curve they have, but for those with none, whose names can go
    /// anywhere.
    pub fn hardest_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.regions.len()).collect();
        sort::by_key(&mut order, |&index| {
            (
                self.regions[index].boundary.is_empty(),
                self.lengths[index] as u64,
            )
        });
        order
    }

    /// How much of the curves other than `own` passes through `rect`.
    fn others_in(&self, own: usize, rect: &Rect) -> f64 {
        let others = self
            .curves
            .iter()
            .enumerate()
            .filter(|entry| entry.0 != own);
        others.map(|entry| f64::from(entry.1.count(rect))).sum()
    }

    pub fn find(&self, own: usize, size: [f64; 2], obstacles: &Obstacles) -> Option<Spot> {
        let mut search = Search {
            spots: self,
            own,
            obstacles,
            cost: f64::INFINITY,
            best: None,
        };
        let anchors = anchors(&self.regions[own].boundary);
        for &anchor in &anchors {
            for side in SIDES {
                search.try_direct(beside(anchor, side, GAP, size));
            }
            if self.lengths[own] > LEAST_CURVE_RATIO * size[0] && !self.regions[own].is_sliver {
                search.try_on_curve(Rect::around(anchor, size[0], size[1]));
            }
        }
        // A leader should end where its curve runs alone.
        let doubt = |&anchor: &Point| {
            cost::AMBIGUOUS_END * self.others_in(own, &Rect::around(anchor, 4.0, 4.0))
        };
        let ends: Vec<(Point, f64)> = anchors
            .iter()
            .map(|anchor| (*anchor, doubt(anchor)))
            .collect();
        for distance in LEADER_LENGTHS {
            for &end in &ends {
                for side in SIDES {
                    search.try_leader(beside(end.0, side, distance, size), end);
                }
            }
        }
        if search.cost > cost::HANDLE {
            search.try_everywhere(size, &ends);
        }
        let mut spot = search.best?;
        let gap = |anchor: &Point| anchor.distance(spot.rect.nearest(*anchor));
        let nearest = anchors.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        spot.anchor = spot.leader.map(|[_, end]| end).or(nearest);
        Some(spot)
    }
}

impl Search<'_> {
    /// Whether a place that costs at least `least` is free, and could be the best.
    fn is_open(&self, rect: &Rect, least: f64) -> bool {
        least < self.cost
            && self.spots.canvas.rect().inset(2.0).encloses(rect)
            && !self
                .obstacles
                .fixed
                .iter()
                .any(|other| other.overlaps(rect))
    }

    /// Keeps the place if it is the best, counting `cost` and whatever is under or near it.
    fn offer(&mut self, rect: Rect, leader: Option<[Point; 2]>, cost: f64) {
        let Self { spots, own, .. } = *self;
        let under = spots.others_in(own, &rect.inset(1.0));
        let cost = cost
            + cost::CURVE * under
            + cost::NEARBY_CURVE * spots.others_in(own, &rect.inset(-2.0 * CLEARANCE))
            + cost::AXIS * f64::from(spots.axes.count(&rect))
            + cost::AT_THE_BOTTOM * rect.top / spots.canvas.height
            + self.obstacles.cost(&rect, leader);
        if cost < self.cost {
            let is_on_a_curve = under > 0.0 || spots.curves[own].count(&rect.inset(2.0)) > 0;
            (self.cost, self.best) = (
                cost,
                Some(Spot {
                    rect,
                    leader,
                    is_on_a_curve,
                    anchor: None,
                }),
            );
        }
    }

    fn own_curve_cost(&self, rect: &Rect) -> f64 {
        cost::CURVE * f64::from(self.spots.curves[self.own].count(&rect.inset(1.0)))
    }

    fn try_direct(&mut self, rect: Rect) {
        if self.is_open(&rect, 0.0)
            && self.spots.others_in(self.own, &rect.inset(-CLEARANCE)) == 0.0
        {
            let region = self.spots.regions[self.own];
            let is_unstable = !region.is_sliver && !region.covers(rect.centre());
            self.offer(
                rect,
                None,
                self.own_curve_cost(&rect) + cost::UNSTABLE_SIDE * f64::from(is_unstable),
            );
        }
    }

    fn try_on_curve(&mut self, rect: Rect) {
        if self.is_open(&rect, cost::ON_CURVE)
            && self
                .spots
                .others_in(self.own, &rect.inset(-CLEARANCE_ON_CURVE))
                == 0.0
        {
            // Across the curve it hides less than along it.
            let hidden = f64::from(self.spots.curves[self.own].count(&rect));
            self.offer(rect, None, cost::ON_CURVE + 2.0 * hidden);
        }
    }

    fn try_leader(&mut self, rect: Rect, (end, doubt): (Point, f64)) {
        let start = rect.nearest(end);
        let least = cost::LEADER + doubt + start.distance(end);
        if start.distance(end) >= GAP && self.is_open(&rect, least) {
            let path = walk(&[vec![start, end]], CROSSING_WIDTH).into_iter();
            let crossed = |&p: &Point| self.spots.others_in(self.own, &Rect::around(p, 0.0, 0.0));
            let crossings = cost::CROSSED_CURVE * path.map(|p| crossed(&p)).sum::<f64>();
            let cost = least + crossings + self.own_curve_cost(&rect);
            self.offer(rect, Some([start, end]), cost);
        }
    }

    /// For a name with no curve in view, or with no good place near it.
    fn try_everywhere(&mut self, [width, height]: [f64; 2], ends: &[(Point, f64)]) {
        let room = self.spots.canvas.rect().inset(2.5);
        let share = |step: u32| f64::from(step) / f64::from(SEARCH_STEPS);
        for column in 0..=SEARCH_STEPS {
            for row in 0..=SEARCH_STEPS {
                let centre = point(
                    room.left + width / 2.0 + share(column) * (room.width() - width),
                    room.top + height / 2.0 + share(row) * (room.height() - height),
                );
                let rect = Rect::around(centre, width, height);
                // Names with no curve gather at the top left, like a list.
                let least = if ends.is_empty() {
                    f64::from(2 * column + row)
                } else {
                    cost::LEADER
                };
                if !self.is_open(&rect, least) {
                    continue;
                }
                let cost = |end: &&(Point, f64)| end.1 + end.0.distance(centre);
                match ends.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))) {
                    Some(&end) => self.try_leader(rect, end),
                    None => self.offer(rect, None, least),
                }
            }
        }
    }
}
