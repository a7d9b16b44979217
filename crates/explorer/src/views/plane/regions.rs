//! Each method's regions on screen, kept until the method or the view changes.

use std::mem;
use std::ops::Range;
use std::rc::Rc;

use num_complex::Complex64;
use stability_core::Method;
use stability_core::method::Formulas;
use stability_core::stability::Window;

use super::{Frame, parts};
use crate::draw::{Point, areas};
use crate::results::{MethodRun, Results};

/// A boundary is probed at so many points, each moved off it by this share of its size.
const PROBES_A_CURVE: usize = 8;
const BESIDE: f64 = 1e-4;

/// Which of a method's regions it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Its only one.
    Whole,
    /// That of one of the orders that it uses.
    Order((Formulas, usize)),
    /// Of an IMEX pair: where the explicit z (0) or the implicit one (1) is stable, while the other
    /// has this value.
    Part(usize, Complex64),
}

#[derive(Default)]
pub struct Geometry {
    pub area: Vec<Vec<Point>>,
    pub boundary: Vec<Vec<Point>>,
    pub false_loops: Vec<Vec<Point>>,
    /// The boundary in the plane's coordinates.
    pub outline: Vec<Vec<Complex64>>,
    /// Whether it is a line with no area, as leapfrog's is.
    pub is_sliver: bool,
    /// Whether it holds all that is far enough from 0, and the whole negative axis.
    pub holds_infinity: bool,
    pub holds_negative_axis: bool,
    /// For each row of pixels, the stable runs.
    pub rows: Vec<Vec<Range<usize>>>,
}

pub struct DrawnRegion {
    key: (Rc<str>, Window),
    pub role: Role,
    /// The method whose whole region it is, if any.
    pub method: Option<Method>,
    geometry: Geometry,
}

impl std::ops::Deref for DrawnRegion {
    type Target = Geometry;

    fn deref(&self) -> &Geometry {
        &self.geometry
    }
}

impl DrawnRegion {
    pub fn is_unbounded(&self) -> bool {
        self.holds_infinity || self.holds_negative_axis
    }

    pub fn covers(&self, p: Point) -> bool {
        p.x >= 0.0
            && p.y >= 0.0
            && self
                .rows
                .get(p.y as usize)
                .is_some_and(|runs| runs.iter().any(|run| run.contains(&(p.x as usize))))
    }

    /// What to call it, given its method's name.
    pub fn name(&self, method: &str) -> String {
        match self.role {
            Role::Whole => method.into(),
            Role::Order(formula) => Method::of_order(formula).name().into(),
            Role::Part(part, _) => format!("{method}, {}", ["explicit", "implicit"][part]),
        }
    }
}

#[derive(Default)]
pub struct Regions {
    /// Each with its method's place in the scene.
    pub drawn: Vec<(usize, Rc<DrawnRegion>)>,
    /// How many have ever been computed.
    pub computed: usize,
}

/// The window in a method's own z that covers `columns` by `rows` cells of `cell` pixels, starting
/// at the screen point `origin`.
pub fn window(
    frame: &Frame,
    z_scale: f64,
    origin: Point,
    cell: f64,
    [columns, rows]: [usize; 2],
) -> Option<Window> {
    let (near, far) = (
        frame.coordinate_at(origin) * z_scale,
        frame.coordinate_at(origin.moved(cell * columns as f64, cell * rows as f64)) * z_scale,
    );
    Window::new([near.re, far.re], [far.im, near.im], columns, rows).ok()
}

fn roles(method_run: &MethodRun, results: &Results) -> Vec<Role> {
    if method_run.changes_order() {
        let attempts = method_run
            .trial
            .solution()
            .into_iter()
            .flat_map(|run| &run.attempts);
        let mut roles = Vec::new();
        for role in attempts.filter_map(|attempt| attempt.formula.map(Role::Order)) {
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        return roles;
    }
    match method_run.method.imex().and_then(|_| results.held_parts()) {
        Some(_) if results.is_adaptive() => Vec::new(),
        Some(parts) => {
            let z = parts.map(|part| part * results.scene.h * method_run.stride);
            vec![Role::Part(0, z[1]), Role::Part(1, z[0])]
        }
        None => vec![Role::Whole],
    }
}

impl Regions {
    pub fn update(&mut self, results: &Results, frame: &Frame) {
        let old = mem::take(&mut self.drawn);
        for (index, method_run) in results.method_runs.iter().enumerate() {
            for role in roles(method_run, results) {
                let region = self.region(method_run, role, results, frame, &old);
                self.drawn.extend(region.map(|region| (index, region)));
            }
        }
    }

    fn region(
        &mut self,
        method_run: &MethodRun,
        role: Role,
        results: &Results,
        frame: &Frame,
        old: &[(usize, Rc<DrawnRegion>)],
    ) -> Option<Rc<DrawnRegion>> {
        let (rect, z_scale) = (frame.axes.rect, frame.z_scale(method_run));
        let size = [rect.width(), rect.height()].map(|side| side.ceil() as usize);
        let key = (
            method_run.text.clone(),
            window(frame, z_scale, Point::default(), 1.0, size)?,
        );
        let follows_step = role == Role::Whole && method_run.method.unless_fitted().is_none();
        let known = old
            .iter()
            .find(|(_, old)| old.key == key && old.role == role);
        if let Some((_, known)) = known.filter(|_| !follows_step) {
            return Some(known.clone());
        }
        let method = match role {
            Role::Whole => {
                Some((method_run.method).at_step(results.model.size(), results.scene.h)?)
            }
            Role::Order(formula) => Some(Method::of_order(formula)),
            Role::Part(..) => None,
        };
        let geometry = match role {
            Role::Part(part, other) => {
                parts::geometry(method_run.method.imex()?, part, other, frame, z_scale)
            }
            _ => geometry(method.as_ref()?, &key.1, frame, z_scale),
        };
        self.computed += 1;
        Some(Rc::new(DrawnRegion {
            key,
            role,
            method,
            geometry,
        }))
    }
}

fn geometry(method: &Method, window: &Window, frame: &Frame, z_scale: f64) -> Geometry {
    let (region, analysis) = (method.stability().region(window), method.analysis());
    let scaled = |lines: &[Vec<Complex64>]| -> Vec<Vec<Complex64>> {
        lines
            .iter()
            .map(|line| line.iter().map(|z| z / z_scale).collect())
            .collect()
    };
    let placed = |lines: &[Vec<Complex64>]| {
        lines
            .iter()
            .map(|line| line.iter().map(|&z| frame.place(z)).collect())
            .collect()
    };
    let outline = scaled(&region.boundary);
    Geometry {
        area: areas::from_runs(&region.rows),
        boundary: placed(&outline),
        false_loops: placed(&scaled(&region.false_loops)),
        is_sliver: region.rows.iter().flatten().all(|run| run.len() <= 1)
            && !outline.is_empty()
            && !has_area(method, &region.boundary),
        holds_infinity: analysis.at_infinity.is_some_and(|limit| limit.abs() < 1.0),
        holds_negative_axis: analysis.real_limit.is_infinite(),
        rows: region.rows,
        outline,
    }
}

/// Whether anything just beside the `boundary` is stable. Pixels cannot tell, if it is small on screen.
fn has_area(method: &Method, boundary: &[Vec<Complex64>]) -> bool {
    let points = boundary.iter().flat_map(|line| {
        let stride = line.len().div_ceil(PROBES_A_CURVE).max(1);
        line.iter().step_by(stride).filter(|z| z.norm() > BESIDE)
    });
    let sides = [BESIDE, -BESIDE].map(|share| Complex64::new(share, share));
    points
        .flat_map(|z| sides.map(|side| z + side * z))
        .any(|z| method.stability().is_stable(z))
}
