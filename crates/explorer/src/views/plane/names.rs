//! Names each region, in words that suit the room that there is.

use super::regions::DrawnRegion;
use super::spots::{Obstacles, Spot, Spots};
use crate::draw::{Align, Canvas, Ink, Label, Point, Rect, Shape, Stroke, point};
use crate::results::MethodRun;

/// Names give way to a briefer form if they would cover more than this share of the plane.
const MOST_COVERED: f64 = 0.07;
/// A name is cut short at this share of the width, which only a user's own can reach.
const WIDEST_SHARE: f64 = 0.55;
/// More regions than this that are stable outside leave it to their fringes to say so.
const MOST_CALLED_OUTSIDE: usize = 2;
/// The height of a line, in ems.
const LEADING: f64 = 1.16;

#[derive(Clone, Copy, PartialEq)]
enum Remarks {
    All,
    /// Only for a region that the picture does not explain.
    Needed,
    Brief,
}

struct Form {
    is_short: bool,
    size: f64,
    remarks: Remarks,
}

/// In order of preference.
const FORMS: [Form; 5] = [
    Form {
        is_short: false,
        size: 12.5,
        remarks: Remarks::All,
    },
    Form {
        is_short: false,
        size: 12.5,
        remarks: Remarks::Needed,
    },
    Form {
        is_short: true,
        size: 12.5,
        remarks: Remarks::Brief,
    },
    Form {
        is_short: true,
        size: 11.0,
        remarks: Remarks::Brief,
    },
    Form {
        is_short: true,
        size: 9.5,
        remarks: Remarks::Brief,
    },
];

#[derive(Default)]
pub struct Names {
    pub shapes: Vec<Shape>,
    /// The room that each takes.
    pub rects: Vec<Rect>,
    /// Which of the `FORMS` they have, and each one's region and place.
    form: usize,
    spots: Vec<(usize, Spot)>,
}

/// A name and any remark under it, not yet placed.
struct Block {
    lines: Vec<Label>,
    width: f64,
    height: f64,
}

fn remark(
    region: &DrawnRegion,
    remarks: Remarks,
    says_outside: bool,
    canvas: &Canvas,
) -> Option<&'static str> {
    let [full, brief] = if region.boundary.is_empty() {
        if region.covers(canvas.rect().centre()) {
            ["stable everywhere here", "stable here"]
        } else {
            ["unstable everywhere here", "unstable here"]
        }
    } else if region.is_sliver {
        ["stable on the line only", "line only"]
    } else {
        // A curve that runs out of view has no plain outside.
        let is_whole =
            (region.boundary.iter().flatten()).all(|&p| canvas.rect().inset(1.0).contains(p));
        let side = if is_whole {
            "stable outside"
        } else {
            "tinted side stable"
        };
        return (says_outside && remarks == Remarks::All && is_outside(region)).then_some(side);
    };
    Some(if remarks == Remarks::Brief {
        brief
    } else {
        full
    })
}

fn is_outside(region: &DrawnRegion) -> bool {
    region.holds_infinity && region.holds_negative_axis
}

fn blocks(regions: &[(&MethodRun, &DrawnRegion)], form: &Form, canvas: &Canvas) -> Vec<Block> {
    let says_outside =
        regions.iter().filter(|entry| is_outside(entry.1)).count() <= MOST_CALLED_OUTSIDE;
    let mut blocks = Vec::new();
    for (method_run, region) in regions {
        let ink = Ink::MethodText(method_run.style);
        let mut name = Label {
            size: form.size,
            ..Label::strong(
                region.name(&method_run.name),
                Point::default(),
                Align::Centre,
                ink,
            )
        };
        let room = Rect::sized(WIDEST_SHARE * canvas.width, canvas.height);
        if form.is_short || canvas.text_width(&name) > room.width() {
            name.text = region.name(&method_run.short_name());
        }
        let mut lines = vec![canvas.fitted(name.clone(), room)];
        lines.extend(
            remark(region, form.remarks, says_outside, canvas).map(|text| Label {
                text: text.into(),
                bold: false,
                size: form.size.min(11.5),
                ..name
            }),
        );
        blocks.push(Block {
            width: canvas.widest(&lines) + 2.0,
            height: LEADING * form.size * lines.len() as f64,
            lines,
        });
    }
    blocks
}

pub fn place_names(
    regions: &[(&MethodRun, &DrawnRegion)],
    axes: &[Vec<Point>],
    canvas: &Canvas,
    obstacles: &Obstacles,
) -> Names {
    let spots = Spots::new(regions.iter().map(|entry| entry.1).collect(), axes, canvas);
    let mut best = (usize::MAX, Names::default());
    for (index, form) in FORMS.iter().enumerate() {
        let blocks = blocks(regions, form, canvas);
        let covered: f64 = blocks.iter().map(|block| block.width * block.height).sum();
        // The smallest letters are only for names that have no place otherwise.
        if covered > MOST_COVERED * canvas.width * canvas.height && index + 2 < FORMS.len() {
            continue;
        }
        let (mut names, mut obstacles, mut left_out) = (Names::default(), obstacles.clone(), 0);
        for own in spots.hardest_first() {
            let block = &blocks[own];
            match spots.find(own, [block.width, block.height], &obstacles) {
                Some(spot) => {
                    obstacles.add(&spot);
                    write(&mut names, block, &spot, regions[own].0.style);
                    names.form = index;
                    names.spots.push((own, spot));
                }
                None => left_out += 1,
            }
        }
        if left_out < best.0 {
            best = (left_out, names);
        }
        if left_out == 0 {
            break;
        }
    }
    best.1
}

impl Names {
    /// The same names while the view moves, each going where `carry` takes its point of the curve.
    /// One that has lost its room is left out.
    pub fn carried(
        &self,
        carry: impl Fn(Point) -> Point,
        regions: &[(&MethodRun, &DrawnRegion)],
        canvas: &Canvas,
        fixed: &[Rect],
    ) -> Self {
        let (blocks, mut names) = (blocks(regions, &FORMS[self.form], canvas), Self::default());
        for &(own, ref spot) in &self.spots {
            let (block, (method_run, region)) = (&blocks[own], regions[own]);
            let shift = |p: Point| match spot.anchor {
                Some(anchor) => carry(anchor).moved(p.x - anchor.x, p.y - anchor.y),
                None => p,
            };
            let moved = Spot {
                rect: Rect::around(shift(spot.rect.centre()), block.width, block.height),
                leader: spot.leader.map(|ends| ends.map(shift)),
                ..*spot
            };
            if spot.anchor.is_none() == region.boundary.is_empty()
                && canvas.rect().encloses(&moved.rect)
                && !(fixed.iter().chain(&names.rects)).any(|other| other.overlaps(&moved.rect))
            {
                write(&mut names, block, &moved, method_run.style);
            }
        }
        names
    }
}

fn write(names: &mut Names, block: &Block, spot: &Spot, style: usize) {
    if let Some([from, to]) = spot.leader {
        let ink = Ink::MethodText(style);
        names.shapes.extend([
            Shape::line(from, to, Stroke::new(ink, 1.0)),
            Shape::dots(vec![to], 2.4, ink),
        ]);
    }
    if spot.is_on_a_curve {
        names
            .shapes
            .push(Shape::block(spot.rect, Ink::Background, 0.85));
    }
    let leading = block.height / block.lines.len() as f64;
    for (line, row) in block.lines.iter().zip(0..) {
        let at = point(
            spot.rect.centre().x,
            spot.rect.top + leading * (f64::from(row) + 0.5),
        );
        names.shapes.push(Shape::Text(Label { at, ..line.clone() }));
    }
    names.rects.push(spot.rect);
}
