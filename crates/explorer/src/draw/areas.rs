//! Polygons to fill, from runs of pixels or from a grid of values.

use std::collections::BTreeMap;
use std::ops::Range;
use std::{iter, mem};

use super::{Point, point};

/// How far a side may stray from the ends of its runs: too little to pass the centre of a pixel.
const SIDE_TOLERANCE: f64 = 0.49;

/// Stacks each run on the one above that it touches. The sides are good to a pixel, which an
/// outline hides.
pub fn from_runs(rows: &[Vec<Range<usize>>]) -> Vec<Vec<Point>> {
    let mut polygons = Vec::new();
    let (mut open, mut continued) = (Vec::<Strip>::new(), Vec::new());
    for (runs, row) in rows.iter().chain([&Vec::new()]).zip(0..) {
        for run in runs {
            let touches = |strip: &Strip| {
                (strip.runs.last()).is_some_and(|last| last.start < run.end && run.start < last.end)
            };
            let mut strip = match open.iter().position(touches) {
                Some(above) => open.swap_remove(above),
                None => Strip {
                    top: f64::from(row),
                    runs: Vec::new(),
                },
            };
            strip.runs.push(run.clone());
            continued.push(strip);
        }
        for ended in open.drain(..) {
            let [mut left, right] = [ended.side(|run| run.start), ended.side(|run| run.end)];
            left.extend(right.into_iter().rev());
            polygons.push(left);
        }
        mem::swap(&mut open, &mut continued);
    }
    polygons
}

/// One run in each of some adjacent rows.
struct Strip {
    top: f64,
    runs: Vec<Range<usize>>,
}

impl Strip {
    /// From the top down, through as few of the rows' middles as keep it near them all.
    fn side(&self, column: fn(&Range<usize>) -> usize) -> Vec<Point> {
        let middle =
            |row: usize| point(column(&self.runs[row]) as f64, self.top + row as f64 + 0.5);
        let mut side = vec![middle(0).moved(0.0, -0.5), middle(0)];
        // The slopes from the last corner that pass near every row since.
        let (mut corner, mut least, mut most) = (middle(0), f64::MIN, f64::MAX);
        for row in 1..self.runs.len() {
            let p = middle(row);
            let slope_from = |corner: Point| (p.x - corner.x) / (p.y - corner.y);
            if !(least..=most).contains(&slope_from(corner)) {
                (corner, least, most) = (middle(row - 1), f64::MIN, f64::MAX);
                side.push(corner);
            }
            let (slope, slack) = (slope_from(corner), SIDE_TOLERANCE / (p.y - corner.y));
            (least, most) = (least.max(slope - slack), most.min(slope + slack));
        }
        let last = middle(self.runs.len() - 1);
        side.extend([last, last.moved(0.0, 0.5)]);
        side
    }
}

/// Values at the corners of square cells, row by row from the top.
pub struct Grid {
    pub values: Vec<f32>,
    pub columns: usize,
    pub cell: f64,
}

impl Grid {
    /// For each row of pixels, the runs in which the interpolated value exceeds `level`.
    pub fn runs_above(&self, level: f32) -> Vec<Vec<Range<usize>>> {
        let lines: Vec<&[f32]> = self.values.chunks(self.columns.max(1)).collect();
        let height = (lines.len().saturating_sub(1) as f64 * self.cell) as usize;
        let row = |y: usize| {
            let place = (y as f64 + 0.5) / self.cell;
            let (line, share) = (place as usize, place.fract() as f32);
            let pairs = lines[line].iter().zip(lines[line + 1]);
            let excesses = pairs.map(|(top, bottom)| top + share * (bottom - top) - level);
            let (mut runs, mut start, mut last) = (Vec::new(), 0, 0.0_f32);
            for (column, excess) in excesses.chain([0.0]).enumerate() {
                if (excess > 0.0) != (last > 0.0) {
                    let across = column as f64 - f64::from(excess / (excess - last));
                    let x = (across * self.cell).round() as usize;
                    runs.extend((last > 0.0 && start < x).then_some(start..x));
                    start = x;
                }
                last = excess;
            }
            runs
        };
        (0..height).map(row).collect()
    }

    /// The outlines of where the value exceeds `level`, by marching squares. A rim of low values
    /// closes them at the frame.
    pub fn above(&self, level: f32) -> Vec<Vec<Point>> {
        type Corner = (i32, i32);
        let (columns, rows) = (
            self.columns as i32,
            (self.values.len() / self.columns.max(1)) as i32,
        );
        let value = |(x, y): Corner| {
            ((0..columns).contains(&x) && (0..rows).contains(&y))
                .then(|| self.values[(y * columns + x) as usize])
        };
        let is_high = |corner: Corner| value(corner).is_some_and(|value| value > level);
        // Each crossed edge, as its high and low corner, leads to the next one round.
        let mut next: BTreeMap<(Corner, Corner), (Corner, Corner)> = BTreeMap::new();
        for y in -1..rows {
            let mut left = [false; 2];
            for x in -1..columns {
                let right = [is_high((x + 1, y)), is_high((x + 1, y + 1))];
                let high = [left[0], right[0], right[1], left[1]];
                left = right;
                let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
                for from in (0..4).filter(|&from| high[from] && !high[(from + 1) % 4]) {
                    let to = (from + 2..from + 5).find(|to| high[to % 4]).unwrap_or(from);
                    next.insert(
                        (corners[from], corners[(from + 1) % 4]),
                        (corners[to % 4], corners[(to + 3) % 4]),
                    );
                }
            }
        }
        let crossing = |(high, low): (Corner, Corner)| {
            let share = value(high).zip(value(low)).map_or(0.0, |(above, below)| {
                f64::from((above - level) / (above - below))
            });
            let place = |(x, y): Corner| point(f64::from(x) * self.cell, f64::from(y) * self.cell);
            place(high).toward(place(low), if share.is_finite() { share } else { 0.5 })
        };
        let mut outlines = Vec::new();
        while let Some((_, first)) = next.pop_first() {
            outlines.push(
                iter::successors(Some(first), |edge| next.remove(edge))
                    .map(crossing)
                    .collect(),
            );
        }
        outlines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(polygons: &[Vec<Point>]) -> f64 {
        let signed = |polygon: &Vec<Point>| {
            polygon
                .iter()
                .zip(polygon.iter().cycle().skip(1))
                .map(|(a, b)| a.x * b.y - b.x * a.y)
                .sum::<f64>()
                / 2.0
        };
        polygons.iter().map(signed).sum::<f64>().abs()
    }

    #[test]
    fn strips_cover_exactly_the_runs() {
        let rows = [
            vec![0..9, 11..12],
            vec![0..2, 5..9],
            vec![],
            vec![1..4, 6..7],
            vec![2..8, 9..10],
        ];
        assert_eq!(area(&from_runs(&rows)), 27.0);
    }

    #[test]
    fn a_disc_needs_few_corners_and_stays_within_a_pixel() {
        let chord = |row: i32| {
            let half = (200.0_f64.powi(2) - (f64::from(row) - 199.5).powi(2)).sqrt();
            Vec::from_iter(Some(
                (200.0 - half).round() as usize..(200.0 + half).round() as usize,
            ))
        };
        let polygons = from_runs(&(0..400).map(chord).collect::<Vec<_>>());
        // A staircase would have over 900.
        assert!(polygons.len() == 1 && polygons[0].len() < 450);
        for side in polygons[0].windows(2) {
            let radius = side[0].toward(side[1], 0.5).distance(point(200.0, 200.0));
            assert!((radius - 200.0).abs() < 1.0, "{radius}");
        }
    }

    #[test]
    fn contours_of_a_ring_have_its_area() {
        let ring = |index: i32| {
            10.0 - (((index % 101 - 50) as f32).hypot((index / 101 - 50) as f32) - 30.0).abs()
        };
        let outlines = Grid {
            values: (0..101 * 101).map(ring).collect(),
            columns: 101,
            cell: 1.0,
        }
        .above(0.0);
        assert_eq!(outlines.len(), 2);
        assert!((area(&outlines) / (std::f64::consts::PI * 1200.0) - 1.0).abs() < 1e-3);
    }
}
