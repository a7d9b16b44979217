//! Points and rectangles on screen, in pixels with y down.

/// The least distance to divide by, since two points may coincide.
pub const SHORTEST_DISTANCE: f64 = 1e-9;

/// Points nearer than this are not told apart.
const TOO_CLOSE: f64 = 1.2;
/// A dot is compared with so many of those before it.
const DOTS_COMPARED: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn moved(self, dx: f64, dy: f64) -> Self {
        point(self.x + dx, self.y + dy)
    }

    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        self.squared_distance(other).sqrt()
    }

    #[inline]
    fn squared_distance(self, other: Self) -> f64 {
        (self.x - other.x).powi(2) + (self.y - other.y).powi(2)
    }

    pub fn toward(self, other: Self, share: f64) -> Self {
        self.moved(share * (other.x - self.x), share * (other.y - self.y))
    }

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn sized(width: f64, height: f64) -> Self {
        Self {
            left: 0.0,
            top: 0.0,
            right: width,
            bottom: height,
        }
    }

    pub fn around(centre: Point, width: f64, height: f64) -> Self {
        Self {
            left: centre.x - width / 2.0,
            top: centre.y - height / 2.0,
            right: centre.x + width / 2.0,
            bottom: centre.y + height / 2.0,
        }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        point(
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        )
    }

    /// Smaller by `margin` on every side, or larger if that is negative.
    pub fn inset(&self, margin: f64) -> Self {
        Self::around(
            self.centre(),
            (self.width() - 2.0 * margin).max(0.0),
            (self.height() - 2.0 * margin).max(0.0),
        )
    }

    #[inline]
    pub fn contains(&self, p: Point) -> bool {
        self.left <= p.x && p.x <= self.right && self.top <= p.y && p.y <= self.bottom
    }

    pub fn encloses(&self, other: &Self) -> bool {
        other.corners().iter().all(|&corner| self.contains(corner))
    }

    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn nearest(&self, p: Point) -> Point {
        point(
            p.x.max(self.left).min(self.right),
            p.y.max(self.top).min(self.bottom),
        )
    }

    pub fn corners(&self) -> [Point; 4] {
        [
            point(self.left, self.top),
            point(self.right, self.top),
            point(self.right, self.bottom),
            point(self.left, self.bottom),
        ]
    }

    /// The part of the segment from `a` to `b` that is inside.
    pub fn clip_segment(&self, a: Point, b: Point) -> Option<[Point; 2]> {
        if self.contains(a) && self.contains(b) {
            return Some([a, b]);
        }
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (from, to, low, high) in [
            (a.x, b.x, self.left, self.right),
            (a.y, b.y, self.top, self.bottom),
        ] {
            if from.max(to) < low || from.min(to) > high {
                return None;
            }
            let (at_low, at_high) = ((low - from) / (to - from), (high - from) / (to - from));
            enter = enter.max(at_low.min(at_high));
            leave = leave.min(at_low.max(at_high));
        }
        let at = |share: f64| {
            if share == 1.0 {
                b
            } else {
                self.nearest(a.toward(b, share))
            }
        };
        (enter <= leave && a.is_finite() && b.is_finite()).then(|| [at(enter), at(leave)])
    }

    /// The pieces of a polyline that are inside. It breaks at any point that is not finite.
    pub fn clip(&self, points: &[Point]) -> Vec<Vec<Point>> {
        if points.len() > 1 && points.iter().all(|&p| self.contains(p)) {
            return vec![points.to_vec()];
        }
        let mut lines: Vec<Vec<Point>> = Vec::new();
        for [from, to] in points
            .windows(2)
            .filter_map(|pair| self.clip_segment(pair[0], pair[1]))
        {
            match lines.last_mut() {
                Some(line) if line.last() == Some(&from) => line.push(to),
                _ => lines.push(vec![from, to]),
            }
        }
        lines
    }
}

/// The length of a polyline.
pub fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// Keeps each pixel column's first, lowest, highest and last point, so that a zig-zag survives.
pub fn thinned_by_column(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::with_capacity(points.len().min(4096));
    for column in points.chunk_by(|a, b| a.x.floor() == b.x.floor()) {
        if column.len() <= 4 {
            // For so few, this is quicker than a call to copy memory.
            for &p in column {
                kept.push(p);
            }
            continue;
        }
        let by_height = |a: &usize, b: &usize| column[*a].y.total_cmp(&column[*b].y);
        let (lowest, highest) = (
            (0..column.len()).min_by(by_height).unwrap_or(0),
            (0..column.len()).max_by(by_height).unwrap_or(0),
        );
        kept.extend(
            [
                0,
                lowest.min(highest),
                lowest.max(highest),
                column.len() - 1,
            ]
            .map(|index| column[index]),
        );
    }
    kept.dedup();
    kept
}

/// Drops points that lie within a tenth of a pixel of the line through their neighbours. Each costs
/// a call to paint.
pub fn straightened(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::with_capacity(points.len());
    // Two in a row are never dropped, so that errors do not add up.
    for pair in (0..points.len()).step_by(2) {
        kept.push(points[pair]);
        match points[pair..] {
            [a, b, c, ..] if b.distance(a.toward(c, 0.5)) < 0.1 => {}
            [_, b, ..] => kept.push(b),
            _ => {}
        }
    }
    if 4 * kept.len() < 3 * points.len() && points.len() > 64 {
        straightened(&kept)
    } else {
        kept
    }
}

/// Drops points within a pixel or so of the one before.
pub fn thinned_by_distance(points: &[Point]) -> Vec<Point> {
    let mut kept = points.to_vec();
    kept.dedup_by(|next, before| next.distance(*before) < TOO_CLOSE);
    kept.extend(points.last().filter(|last| kept.last() != Some(last)));
    kept
}

/// Drops dots within a pixel or so of an earlier one.
pub fn thinned_as_dots(centres: Vec<Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for p in centres {
        let is_near = |other: &Point| p.squared_distance(*other) < TOO_CLOSE * TOO_CLOSE;
        if !kept.iter().rev().take(DOTS_COMPARED).any(is_near) {
            kept.push(p);
        }
    }
    kept
}
