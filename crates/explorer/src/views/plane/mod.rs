//! The Plane view: stability regions, with the problem's eigenvalues over them.

mod frame;
mod grid;
mod keys;
mod mark;
mod names;
mod occupancy;
mod orders;
mod parts;
mod print;
mod regions;
mod shading;
mod spectrum;
mod spots;
mod tint;
mod wedge;

use std::rc::Rc;

pub use frame::Frame;
use num_complex::Complex64;
pub use parts::names as part_names;
pub use print::{PrintedPlane, PrintedWindow};
pub use spectrum::handled_eigenvalues;
use stability_core::Method;

use super::{Caches, Context, Definition, Gesture, Overlay};
use crate::draw::{Axes, Canvas, Figure, Ink, Point, Rect, Series, Shape, Stroke};
use crate::format::{complex, number};
use crate::results::{MethodRun, Results};
use crate::scene::PlaneAxes;
use names::Names;
use regions::{DrawnRegion, Regions, Role};
use spots::Obstacles;

/// The width and height of the page's buttons, in the top right corner.
const BUTTONS: (f64, f64) = (136.0, 48.0);
/// The side of the square that a handle covers.
const HANDLE: f64 = 28.0;

#[derive(Default)]
pub struct Cache {
    pub regions: Regions,
    shades: shading::Shades,
    names: Names,
    /// What the names were placed among: the regions, what was fixed, and the axes.
    named: (Vec<NamedRegion>, Vec<Rect>, Option<Axes>),
}

/// A region with its method's name and style.
type NamedRegion = (Rc<DrawnRegion>, String, usize);

/// What is drawn with the regions, which differs between the screen and paper.
struct Setting {
    frame: Frame,
    /// What the axes measure.
    coordinate: &'static str,
    /// Whether the problem's eigenvalues and their marks are drawn.
    shows_problem: bool,
    /// Whether the description may say how far each region reaches.
    tells_limits: bool,
    gesture: Gesture,
    /// The top right corner, which is kept for something else.
    corner: Rect,
    obstacles: Obstacles,
}

pub fn coordinate_name(results: &Results) -> &'static str {
    if results.scene.display.axes == PlaneAxes::Z {
        "λh"
    } else {
        "λ"
    }
}

pub(super) const VIEW: Definition = Definition {
    uses_window: true,
    ..Definition::new(|context, caches| caches.with(|cache| figure(context, cache)))
        .with(Overlay::Marks(playhead))
};

fn figure(context: &Context, cache: &mut Cache) -> Figure {
    let Context {
        results, canvas, ..
    } = context;
    let frame = Frame::new(results, canvas);
    let handles = handle_rects(results, &frame);
    // The page's hint stands above the first, on its right.
    let hint = handles
        .first()
        .map(|first| Rect::around(first.centre().moved(56.0, -18.0), 84.0, 26.0));
    let mut obstacles = Obstacles {
        handles,
        hints: hint.into_iter().collect(),
        ..Obstacles::default()
    };
    obstacles.fixed.extend(mark::key_room(context));
    obstacles.fixed.extend(orders::room(context));
    let setting = Setting {
        frame,
        coordinate: coordinate_name(results),
        shows_problem: true,
        tells_limits: !context.is_veiled,
        gesture: context.gesture,
        corner: buttons(canvas),
        obstacles,
    };
    draw(results, canvas, &setting, cache)
}

fn buttons(canvas: &Canvas) -> Rect {
    Rect {
        left: canvas.width - BUTTONS.0,
        ..Rect::sized(canvas.width, BUTTONS.1)
    }
}

fn handle_rects(results: &Results, frame: &Frame) -> Vec<Rect> {
    let rect =
        |lambda: &Complex64| Rect::around(frame.place(lambda * frame.per_lambda), HANDLE, HANDLE);
    handled_eigenvalues(results).iter().map(rect).collect()
}

fn draw(results: &Results, canvas: &Canvas, setting: &Setting, cache: &mut Cache) -> Figure {
    let (frame, display) = (setting.frame, &results.scene.display);
    cache.regions.update(results, &frame);
    cache.shades.update(results, &frame);
    let regions = with_regions(results, &cache.regions);
    let mut shapes = cache.shades.shapes.clone();
    shapes.extend(tint::tints(&regions, canvas, cache.shades.is_on()));
    shapes.extend(grid::lines(&frame.axes));
    for (index, region) in &cache.regions.drawn {
        if let Role::Order(_) = region.role {
            let ink = Ink::Method(results.method_runs[*index].style);
            let stroke = Stroke::new(ink, 1.0).faded(0.45);
            shapes.push(Shape::Lines(region.boundary.clone(), stroke));
        }
    }
    for (method_run, region) in &regions {
        let stroke = Stroke::method(method_run.style);
        if display.locus {
            shapes.push(Shape::Lines(
                region.false_loops.clone(),
                stroke.wide(1.2).dashed(&[3.0, 4.0]),
            ));
        }
        shapes.push(Shape::Lines(
            region.boundary.clone(),
            if region.is_sliver {
                stroke.dashed(&[]).wide(4.5)
            } else if let Role::Part(1, _) = region.role {
                stroke.dashed(&[2.0, 4.0]).wide(2.2)
            } else {
                stroke.wide(2.2)
            },
        ));
        // An island smaller than its own outline would otherwise be drawn as nothing.
        let specks = region.boundary.iter().filter(|line| {
            line.iter().all(|p| p.distance(line[0]) < 1.0)
                && frame.axes.rect.inset(2.0).contains(line[0])
        });
        shapes.push(Shape::dots(
            specks.map(|line| line[0]).collect(),
            1.6,
            stroke.ink,
        ));
        let Some(analysis) = region.method.as_ref().map(Method::analysis) else {
            continue;
        };
        if display.wedge {
            shapes.extend(wedge::edges(&frame, analysis.alpha_degrees, stroke.ink));
        }
        if display.poles {
            let placed = |values: &[Complex64]| -> Vec<Point> {
                values
                    .iter()
                    .map(|z| frame.place(z / frame.z_scale(method_run)))
                    .filter(|&p| frame.axes.rect.contains(p))
                    .collect()
            };
            let mark = Stroke::new(stroke.ink, 2.0);
            shapes.extend([
                Shape::crosses(&placed(&analysis.poles), 5.0, mark),
                Shape::rings(placed(&analysis.zeros), 4.5, mark),
            ]);
        }
    }
    let equivalent = equivalent(results, setting, &cache.regions);
    shapes.extend(lettering(results, canvas, setting, cache));
    Figure {
        shapes,
        foreground: if setting.shows_problem {
            [
                spectrum::marks(results, &frame),
                parts::marks(results, &frame, canvas),
            ]
            .concat()
        } else {
            Vec::new()
        },
        axes: Some(frame.axes),
        ..equivalent
    }
}

/// The titles, keys, names and ticks.
fn lettering(
    results: &Results,
    canvas: &Canvas,
    setting: &Setting,
    cache: &mut Cache,
) -> Vec<Shape> {
    let (axes, display) = (&setting.frame.axes, &results.scene.display);
    let mut wanted = Vec::new();
    wanted.extend(display.poles.then_some(keys::POLES));
    wanted.extend(display.wedge.then_some(keys::WEDGE));
    if setting.shows_problem {
        let regions = with_regions(results, &cache.regions);
        let unbounded = regions.iter().filter(|entry| entry.1.is_unbounded());
        let needs_key = unbounded.count() > 1 && !keys::is_cramped(canvas);
        wanted.extend(needs_key.then_some(keys::SIDES));
        wanted.extend(display.ghost.then_some(keys::GHOST));
        let changes_order = results.method_runs.iter().any(MethodRun::changes_order);
        wanted.extend((changes_order && !keys::is_cramped(canvas)).then_some(keys::ORDERS));
        wanted.extend(results.is_adaptive().then_some(keys::STEPS));
    }
    let taken = [&[setting.corner], &setting.obstacles.fixed[..]].concat();
    let mut labels = keys::labels(&wanted, canvas, &taken);
    labels.extend(grid::titles(canvas, setting.coordinate));
    let mut obstacles = setting.obstacles.clone();
    obstacles.fixed.push(setting.corner);
    if setting.shows_problem {
        let words = parts::labels(results, &setting.frame, canvas);
        (obstacles.fixed).extend(words.iter().map(|word| canvas.bounds(word)));
    }
    obstacles
        .fixed
        .extend(labels.iter().map(|label| canvas.bounds(label).inset(-2.0)));
    let mut shapes = Vec::new();
    if let Some((legend, room)) = shading::legend(results, canvas) {
        shapes = legend;
        obstacles.fixed.push(room);
    }
    let ticks = grid::ticks(axes, canvas, &obstacles.fixed);
    obstacles.ticks = ticks
        .iter()
        .map(|tick| canvas.bounds(tick).inset(-2.0))
        .collect();
    let carried = follow_names(results, canvas, setting, &obstacles, cache);
    let names = carried.as_ref().unwrap_or(&cache.names);
    for (tick, bounds) in ticks.into_iter().zip(&obstacles.ticks) {
        if !names.rects.iter().any(|name| name.overlaps(bounds)) {
            labels.push(tick);
        }
    }
    shapes.extend(names.shapes.iter().cloned());
    shapes.extend(labels.into_iter().map(Shape::Text));
    shapes
}

/// Places the names anew if need be. So that they do not dance, they keep their places while a
/// handle is held, and go with their curves while the view does; then this gives them as they stand.
fn follow_names(
    results: &Results,
    canvas: &Canvas,
    setting: &Setting,
    obstacles: &Obstacles,
    cache: &mut Cache,
) -> Option<Names> {
    let (regions, axes) = (with_regions(results, &cache.regions), setting.frame.axes);
    let (named, fixed, old_axes) = &cache.named;
    let pairs = || named.iter().zip(&regions);
    let has_same_words = named.len() == regions.len()
        && pairs().all(|(old, new)| old.1 == new.0.name && old.2 == new.0.style);
    let has_same_curves = pairs().all(|(old, new)| std::ptr::eq(&*old.0, new.1));
    let is_covered = |name: &Rect| obstacles.handles.iter().any(|handle| handle.overlaps(name));
    let must_make_way =
        setting.gesture == Gesture::None && cache.names.rects.iter().any(is_covered);
    if has_same_words && has_same_curves && *fixed == obstacles.fixed && !must_make_way {
        return None;
    }
    if let Some(old) = old_axes.filter(|old| old.rect == axes.rect)
        && has_same_words
        && setting.gesture == Gesture::Window
    {
        let carry = |p: Point| axes.place(old.value_at(p));
        return Some((cache.names).carried(carry, &regions, canvas, &obstacles.fixed));
    }
    cache.names = names::place_names(&regions, &grid::zero_lines(&axes), canvas, obstacles);
    let drawn = steady(&cache.regions).map(|entry| &entry.1).zip(&regions);
    let named = drawn.map(|(region, entry)| (region.clone(), entry.0.name.clone(), entry.0.style));
    cache.named = (named.collect(), obstacles.fixed.clone(), Some(axes));
    None
}

/// The regions that do not follow the playhead.
fn steady(regions: &Regions) -> impl Iterator<Item = &(usize, Rc<DrawnRegion>)> {
    (regions.drawn.iter()).filter(|entry| !matches!(entry.1.role, Role::Order(_)))
}

/// The same, each with its method.
fn with_regions<'a>(
    results: &'a Results,
    regions: &'a Regions,
) -> Vec<(&'a MethodRun, &'a DrawnRegion)> {
    steady(regions)
        .map(|(index, region)| (&results.method_runs[*index], &**region))
        .collect()
}

fn playhead(context: &Context, caches: &mut Caches, axes: &Axes, t: f64) -> Vec<Shape> {
    let frame = Frame::with_axes(context.results, *axes);
    [
        caches.with(|cache: &mut Cache| orders::at_playhead(context, &cache.regions, t)),
        spectrum::at_playhead(context.results, &frame, t),
        mark::diagnosed(context, &frame).unwrap_or_default(),
    ]
    .concat()
}

/// The plane in words and numbers.
fn equivalent(results: &Results, setting: &Setting, regions: &Regions) -> Figure {
    let (name, frame) = (setting.coordinate, &setting.frame);
    let spots: Vec<Complex64> = results
        .linearisation
        .eigenvalues
        .iter()
        .map(|lambda| lambda * frame.per_lambda)
        .collect();
    let listed: Vec<String> = spots
        .iter()
        .filter(|z| z.im >= 0.0)
        .take(4)
        .map(|&z| complex(z, 3, true))
        .collect();
    let (mut description, mut series) =
        (format!("Stability regions in the {name}-plane"), Vec::new());
    if setting.shows_problem {
        description += &format!(", with eigenvalues at {}", listed.join(", "));
        series.push(Series {
            name: "Eigenvalues".into(),
            points: spots.iter().map(|z| [z.re, z.im]).collect(),
        });
    }
    description.push('.');
    for (index, region) in &regions.drawn {
        let method_run = &results.method_runs[*index];
        let name = region.name(&method_run.name);
        let holds = match region.role {
            _ if !setting.shows_problem => None,
            Role::Order(_) => None,
            _ if method_run.modes.iter().all(|mode| mode.is_stable) => Some("holds them all"),
            _ => Some("leaves some out"),
        };
        let analysis = region.method.as_ref().map(Method::analysis);
        let reach = analysis.filter(|_| setting.tells_limits).map(|analysis| {
            format!(
                "reaches {} along the negative real axis and {} along the imaginary one",
                number(analysis.real_limit, 3),
                number(analysis.imaginary_limit, 3),
            )
        });
        description += &match (reach, holds) {
            (Some(reach), Some(holds)) => format!(" {name}'s {reach}, and {holds}."),
            (Some(reach), None) => format!(" {name}'s {reach}."),
            (None, Some(holds)) => format!(" {name}'s {holds}."),
            (None, None) => String::new(),
        };
        let piece = |(line, number): (&Vec<Complex64>, usize)| Series {
            name: format!("{name}, curve {number}"),
            points: line.iter().map(|z| [z.re, z.im]).collect(),
        };
        series.extend(region.outline.iter().zip(1..).map(piece));
    }
    Figure {
        description,
        series,
        columns: [format!("Re {name}"), format!("Im {name}")],
        ..Figure::default()
    }
}
