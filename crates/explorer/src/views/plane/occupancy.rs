//! Tells at once how much of a line passes through any rectangle.

use crate::draw::{Canvas, Point, Rect};

const CELL: f64 = 4.0;

/// Which cells of the screen a line passes through: each entry counts those above and to its left.
pub struct Occupancy {
    columns: usize,
    sums: Vec<u32>,
}

impl Occupancy {
    pub fn new(lines: &[Vec<Point>], canvas: &Canvas) -> Self {
        let [columns, rows] = [canvas.width, canvas.height].map(|side| (side / CELL) as usize + 3);
        let mut sums = vec![0; columns * rows];
        for p in walk(lines, CELL / 2.0) {
            sums[((p.y / CELL) as usize + 1).min(rows - 1) * columns
                + ((p.x / CELL) as usize + 1).min(columns - 1)] = 1;
        }
        for row in 1..rows {
            let (above, own) = sums[(row - 1) * columns..].split_at_mut(columns);
            let mut in_row = 0;
            for (sum, above) in own.iter_mut().zip(above) {
                in_row += *sum;
                *sum = in_row + *above;
            }
        }
        Self { columns, sums }
    }

    pub fn count(&self, rect: &Rect) -> u32 {
        let (left, top) = (
            (rect.left / CELL) as usize,
            (rect.top / CELL) as usize * self.columns,
        );
        let right = ((rect.right / CELL) as usize + 1).min(self.columns - 1);
        let bottom = (((rect.bottom / CELL) as usize + 1) * self.columns)
            .min(self.sums.len() - self.columns);
        self.sums[bottom + right] + self.sums[top + left]
            - self.sums[top + right]
            - self.sums[bottom + left]
    }
}

/// Points along `lines`, about `spacing` apart.
pub fn walk(lines: &[Vec<Point>], spacing: f64) -> Vec<Point> {
    let (mut points, mut owed) = (Vec::new(), 0.0);
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let length = pair[0].distance(pair[1]);
        while owed < length {
            points.push(pair[0].toward(pair[1], owed / length));
            owed += spacing;
        }
        owed -= length;
    }
    points
}
