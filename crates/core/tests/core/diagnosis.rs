//! Causes, safe steps and culprits. The bounds on safe steps are half of the frozen limit along
//! SciPy's DOP853 solution, and the step that fails.

use stability_core::diagnosis::{Cause, Diagnosis, Examination, diagnose};
use stability_core::solve::{Iteration, Outcome, Run, Settings};

use crate::support::*;

const LORENZ: &str = "x' = 10(y - x)\ny' = x(28 - z) - y\nz' = x y - 8/3 z";
const ORBIT: &str = "r = sqrt(x^2 + y^2)\nx'' = -398600x/r^3\ny'' = -398600y/r^3";
const ROBERTSON: &str = "a' = -0.04a + 1e4 b c\nb' = 0.04a - 1e4 b c - 3e7 b^2\nc' = 3e7 b^2";

fn with(equations: &str, id: &str, x0: &[f64], settings: Settings) -> Diagnosis {
    diagnose(&system(equations), &method(id), x0, settings).unwrap()
}

fn at_step(equations: &str, id: &str, x0: &[f64], end: f64, h: f64) -> Diagnosis {
    with(equations, id, x0, Settings::fixed([0.0, end], h))
}

#[test]
fn too_long_a_step_gets_a_culprit_and_a_safe_step_that_runs() {
    let light_mass = "p' = u\nu' = -10p + 1e6(q - p) - 0.5u\nq' = w\nw' = -1e7(q - p)";
    let cases: [(_, _, &[f64], _, &[&str], _); 7] = [
        (
            "y' = 50y(1 - y)",
            "forward-euler",
            &[0.1],
            [5.0, 0.07, 0.02],
            &["y"],
            10.0,
        ),
        (
            "a' = -a\nb' = a - 1000b^2",
            "rk4",
            &[1.0, 0.0],
            [5.0, 0.1, 0.023],
            &["b"],
            10.0,
        ),
        (
            "v' = 20(v - v^3/3 - w)\nw' = v",
            "rk4",
            &[2.0, 0.0],
            [10.0, 0.1, 0.0227],
            &["v"],
            20.0,
        ),
        (
            "x' = v\nv' = -x - 0.1v - 100x^3",
            "rk4",
            &[2.0, 0.0],
            [10.0, 0.15, 0.0409],
            &["x", "v"],
            282.0,
        ),
        (
            LORENZ,
            "rk4",
            &[1.0; 3],
            [10.0, 0.16, 0.0595],
            &["x", "y", "z"],
            478.0,
        ),
        (
            light_mass,
            "rk4",
            &[1.0, 0.0, 1.0, 0.0],
            [1.0, 0.01, 0.000_426],
            &["q", "w"],
            27.0,
        ),
        (
            "y' = -y - y^3",
            "rk4",
            &[10.0],
            [10.0, 0.1, 0.0046],
            &["y"],
            100.0,
        ),
    ];
    for (equations, id, x0, [end, h, least], culprits, bound) in cases {
        let found = at_step(equations, id, x0, end, h);
        let (safe, limit) = (found.safe_step.unwrap(), found.limit.unwrap());
        assert_eq!(found.cause, Cause::UnstableStep, "{equations}");
        assert!((least..h).contains(&safe), "{equations}: {safe}");
        assert!(
            culprits.contains(&&*limit.states[0].name),
            "{equations}: {limit:?}"
        );
        assert_close(
            limit.states.iter().map(|state| state.share).sum(),
            1.0,
            1e-12,
        );
        for share in [0.95, 0.9, 0.75, 0.5] {
            let solution = fixed(equations, id, x0, end, share * safe);
            assert_eq!(solution.outcome, Some(Outcome::Done));
            assert!(
                solution
                    .samples()
                    .all(|(_, x)| x.iter().all(|value| value.abs() < bound)),
                "{equations}"
            );
        }
    }
}

#[test]
fn each_cause_is_told_apart() {
    let pulse = "x' = -x + 50 exp(-((t - 6.2)/0.02)^2)";
    let cases: [(_, _, &[f64], _, _, _); 21] = [
        ("y' = 50y(1 - y)", "rk4", &[0.01], 5.0, 0.01, Cause::None),
        (
            "y' = 50y(1 - y)",
            "backward-euler",
            &[0.01],
            5.0,
            0.05,
            Cause::Inaccurate,
        ),
        (LORENZ, "rk4", &[1.0; 3], 5.0, 0.01, Cause::None),
        (LORENZ, "rk4", &[1.0; 3], 30.0, 0.01, Cause::Sensitive),
        (
            "y' = 10(y - sin(t)) + cos(t)",
            "rk4",
            &[0.0],
            3.0,
            0.01,
            Cause::Sensitive,
        ),
        (
            "x' = v\nv' = -x",
            "rk4",
            &[1.0, 0.0],
            200.0,
            0.9,
            Cause::Inaccurate,
        ),
        (
            "x' = v\nv' = -sin(x)",
            "rk4",
            &[3.0, 0.0],
            300.0,
            0.5,
            Cause::Inaccurate,
        ),
        (
            "y' = -1000(y^3 - 1)",
            "trapezoid",
            &[1.2],
            1.0,
            0.1,
            Cause::Inaccurate,
        ),
        (pulse, "rk4", &[0.0], 20.0, 0.005, Cause::None),
        (pulse, "rk4", &[0.0], 20.0, 1.0, Cause::Inaccurate),
        ("y' = y^2", "rk4", &[1.0], 2.0, 0.01, Cause::SolutionBlowsUp),
        (
            "x' = x^2 + 3 sin(x)",
            "rk4",
            &[1.0],
            2.0,
            0.01,
            Cause::SolutionBlowsUp,
        ),
        // Kilometres and seconds, in which a velocity's error is worth thousands of times itself in
        // position.
        (
            ORBIT,
            "forward-euler",
            &[7000.0, 0.0, 0.0, 7.546],
            3e4,
            2.0,
            Cause::Inaccurate,
        ),
        (
            "x'' = -x - 0.5 sign(x') + 0.2t",
            "rk4",
            &[0.0, 0.0],
            20.0,
            0.001,
            Cause::Chatter,
        ),
        (
            "x'' = -x - 0.5 sign(x') + 0.2t",
            "rk4",
            &[0.0, 0.0],
            200.0,
            4.0,
            Cause::UnstableStep,
        ),
        ("x' = 2x", "rk4", &[1.0], 400.0, 0.01, Cause::None),
        (
            "y' = -sqrt(max(y, 0))",
            "rk4",
            &[1.0],
            3.0,
            0.01,
            Cause::None,
        ),
        ("y' = -sqrt(y)", "rk4", &[1.0], 3.0, 0.01, Cause::Undefined),
        (
            "x' = -sign(x)",
            "forward-euler",
            &[1.0],
            3.0,
            0.07,
            Cause::Chatter,
        ),
        ("x' = -x", "velocity-verlet", &[1.0], 1.0, 0.1, Cause::Unfit),
        (
            "x' = v\nv' = -x",
            "forward-euler",
            &[1.0, 0.0],
            30.0,
            0.1,
            Cause::UnstableStep,
        ),
    ];
    for (equations, id, x0, end, h, cause) in cases {
        assert_eq!(
            at_step(equations, id, x0, end, h).cause,
            cause,
            "{id} on {equations} to {end}"
        );
    }
    assert_fails(
        diagnose(
            &system("x' = -x"),
            &method("rk4"),
            &[1.0],
            Settings::fixed([0.0, 1.0], -1.0),
        ),
        "positive",
        None,
    );
}

#[test]
fn growth_that_the_system_has_takes_nothing_from_the_safe_step() {
    let found = at_step("x' = 0.1x\ny' = -100y", "rk4", &[1.0, 1.0], 5.0, 0.005);
    assert_prints(100.0 * found.safe_step.unwrap(), "2.78529");
    assert_eq!(found.limit.unwrap().eigenvalue, z(-100.0, 0.0));
    // Backward Euler outgrows eᵗ by (1 − h)^(−10/h)·e⁻¹⁰, which is 2 at its safe step.
    let h = at_step("x' = x", "backward-euler", &[1.0], 10.0, 0.01)
        .safe_step
        .unwrap();
    assert_close((1.0 - h).powf(-10.0 / h) * (-10.0_f64).exp(), 2.0, 1e-6);
}

#[test]
fn the_onset_is_when_growth_begins_and_not_when_it_overflows() {
    // λ = −(1 + 10t) leaves forward Euler's disc at t = 1.9.
    let found = at_step(
        "y' = -(1 + 10t)(y - cos(t))",
        "forward-euler",
        &[1.0],
        40.0,
        0.1,
    );
    let onset = found.onset.unwrap();
    assert!((1.85..=2.05).contains(&onset.t), "{onset:?}");
    assert_close(onset.eigenvalue.re, -(1.0 + 10.0 * onset.t), 1e-9);
}

#[test]
fn participation_does_not_depend_on_units() {
    // For [a b; c d], the first state's factor in the mode λ₁ is (λ₁ − d)/(λ₁ − λ₂).
    let (fast, slow) = (-5.5 - 22.25_f64.sqrt(), -5.5 + 22.25_f64.sqrt());
    for equations in [
        "x' = -10x + y\ny' = 2x - y",
        "x' = -10x + 1e6y\ny' = 2e-6x - y",
    ] {
        let limit = at_step(equations, "rk4", &[1.0, 0.0], 5.0, 1.0)
            .limit
            .unwrap();
        assert_eq!(limit.states[0].name, "x");
        assert_close(limit.states[0].share, (fast + 1.0) / (fast - slow), 1e-9);
    }
}

#[test]
fn an_adaptive_run_is_stiff_only_if_stability_holds_it() {
    let found = with(
        ROBERTSON,
        "dormand-prince",
        &[1.0, 0.0, 0.0],
        adaptive(10.0, 1e-4, 1e-7),
    );
    assert_eq!((found.cause, found.safe_step), (Cause::Stiff, None));
    assert_eq!(found.limit.unwrap().states[0].name, "b");
    assert_eq!(
        with(
            ROBERTSON,
            "radau-iia-3",
            &[1.0, 0.0, 0.0],
            adaptive(10.0, 1e-4, 1e-7)
        )
        .cause,
        Cause::None
    );
    assert_eq!(
        with(
            PENDULUM,
            "dormand-prince",
            &[1.0, 0.0],
            adaptive(30.0, 1e-3, 1e-6)
        )
        .cause,
        Cause::None
    );
}

#[test]
fn fixed_point_iteration_has_its_own_limit() {
    let mut settings = Settings::fixed([0.0, 5.0], 0.5);
    settings.iteration = Iteration::FixedPoint;
    let found = with("x' = -10x", "backward-euler", &[1.0], settings);
    assert_eq!(found.cause, Cause::NoConvergence);
    // It converges where |λh| < 1.
    assert!(
        (0.05..0.106).contains(&found.safe_step.unwrap()),
        "{found:?}"
    );
}

#[test]
fn a_finer_run_corrects_the_true_solution() {
    // The clock is a state, so no search of the forcing can find this pulse.
    let hidden = "s' = 1\nx' = -x + 5000/(1 + (500(s - 6.2))^2)^8";
    let found = at_step(hidden, "rk4", &[0.0, 0.0], 20.0, 1e-4);
    assert!(found.error < 1e-4, "{found:?}");
}

#[test]
fn an_examined_run_pauses_within_a_large_factorisation_and_ends_as_any_other() {
    let term = |i: usize, j: usize| format!("{}/900*x{j}", (7 * i + 3 * j * j) % 11 + 1);
    let line = |i| {
        format!(
            "x{i}' = {} - x{i}",
            Vec::from_iter((0..120).map(|j| term(i, j))).join("+")
        )
    };
    let system = system(&Vec::from_iter((0..120).map(line)).join("\n"));
    // The last step is a short one, and has a matrix of its own.
    let (x0, settings) = ([1.0; 120], Settings::fixed([0.0, 1.0], 0.4));
    let whole = Run::new(&system, &method("gauss-4"), &x0, settings.clone())
        .unwrap()
        .finish();
    let mut examination = Examination::new(method("gauss-4"), &system, &x0, settings);
    let calls = (1..).find(|_| examination.run_on(1.0)).unwrap();
    let paused = examination.solution().unwrap();
    assert!(calls >= whole.work.steps + 6, "{calls}");
    assert_eq!((paused.last(), paused.work), (whole.last(), whole.work));
}
