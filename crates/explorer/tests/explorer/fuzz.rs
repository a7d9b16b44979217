//! Mutates good input and feeds it to each parser and to all that lies behind it. Nothing may panic
//! or hang.
//!
//! The runs are short and seeded. For a long one, set `FUZZ_SECONDS` (and `FUZZ_SEED`), and use
//! `--release`.

use std::time::Instant;

use fastrand::Rng;
use stability_core::{Complex64, Method};
use stability_explorer::Explorer;
use stability_explorer::drag::Modifiers;
use stability_explorer::draw::point;
use stability_explorer::lesson::{Draft, Proofreader};

use crate::pictures::assert_sound;
use crate::support::*;

const ROUNDS: usize = 400;
/// “nan” is in lower case, so that a name made from it is not taken for a computed NaN on screen.
const SCRAPS: &str = "0 1 -1 2 0.5 1e-300 1e300 1e15 1e-15 99999 0.3333 1/0 9^9^9 nan inf ( ) [ ] { } ; , | & = : ' \" ^ * / + - . # % \\ \\\\ \
    \\frac \\hline \\begin{array} \\end{array} √ ½ ² − ± θ t x z i e pi sqrt( exp( ln( abs( tan( when < > <= == ? @ // if else end return def %2C %0A \u{feff} \u{0} 😀";

fn mutate(text: &str, seeds: &[String], random: &mut Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let scraps: Vec<&str> = SCRAPS.split(' ').chain(["\n", " ", "\t", "\r"]).collect();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=characters.len());
        let end = (start + random.usize(0..6)).min(characters.len());
        // Changing a number mostly leaves the text readable, which is what reaches the analysis.
        let digits = |from: usize| {
            characters[from..]
                .iter()
                .take_while(|c| c.is_ascii_digit() || **c == '.')
                .count()
        };
        let number = (start..characters.len())
            .find(|&index| characters[index].is_ascii_digit())
            .map(|from| from..from + digits(from));
        let (range, new): (_, String) = match (random.usize(0..10), number) {
            (0..=3, Some(range)) => (range, scraps[random.usize(0..11)].into()),
            (4..=5, Some(range)) => (
                range,
                format!("{:.*}", random.usize(0..9), 4.0 * random.f64()),
            ),
            (6, _) => (start..end, String::new()),
            (7, _) => (
                start..start,
                seeds[random.usize(..seeds.len())]
                    .chars()
                    .skip(random.usize(0..60))
                    .take(random.usize(1..30))
                    .collect(),
            ),
            _ => (
                start..start + (end - start) / 3,
                scraps[random.usize(..scraps.len())].into(),
            ),
        };
        characters.splice(range, new.chars());
    }
    characters.into_iter().collect()
}

/// Draws everything, and checks that the link holds the scene.
fn exercise(explorer: &mut Explorer, random: &mut Rng) {
    (0..3).for_each(|_| _ = explorer.work(2e5));
    let view = views().nth(random.usize(..views().count())).unwrap();
    let t = explorer.status().span * random.f64();
    assert_sound(&explorer.still(view, CANVAS, t), &CANVAS, "figure");
    assert_sound(&explorer.overlay(view, CANVAS, t), &CANVAS, "overlay");
    let status = explorer.status();
    let said: String = status
        .methods
        .iter()
        .map(|method| format!("{} {}", method.verdict.text, method.verdict.result))
        .chain(status.notes)
        .collect();
    assert!(
        !said.contains("NaN") && !said.contains("undefined"),
        "{said}"
    );
    assert!(
        explorer
            .handles(CANVAS)
            .iter()
            .all(|handle| handle.x.is_finite() && handle.y.is_finite())
    );
    explorer.problem_card();
    explorer.method_card();
    _ = explorer.drag_handle(
        0,
        CANVAS,
        point(600.0 * random.f64(), 400.0 * random.f64()),
        Modifiers {
            slide: random.bool(),
            free: false,
        },
    );
    explorer.commit();
    let link = explorer.link();
    assert_eq!((explorer.open(&link), explorer.link()), (Vec::new(), link));
}

/// `feed` says whether the text was accepted.
fn fuzz(seeds: Vec<String>, feed: impl Fn(&mut Explorer, &str) -> bool) {
    let number = |name: &str| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let (mut random, seconds, start) = (
        Rng::with_seed(number("FUZZ_SEED").unwrap_or(1)),
        number("FUZZ_SECONDS"),
        Instant::now(),
    );
    let (mut pool, mut accepted, mut slowest) = (seeds.clone(), 0, (0.0, String::new()));
    let mut rounds = 0;
    while seconds.map_or(rounds < ROUNDS, |seconds| {
        start.elapsed().as_secs() < seconds
    }) {
        let source = if random.bool() { &seeds } else { &pool };
        let (text, began) = (
            mutate(&source[random.usize(..source.len())], &seeds, &mut random),
            Instant::now(),
        );
        let mut own = random.fork();
        let attempt = std::panic::AssertUnwindSafe(|| {
            let mut explorer = Explorer::new().unwrap();
            feed(&mut explorer, &text)
                .then(|| exercise(&mut explorer, &mut own))
                .is_some()
        });
        if std::panic::catch_unwind(attempt).unwrap_or_else(|_| panic!("on {text:?}")) {
            accepted += 1;
            pool.push(text.clone());
        }
        if began.elapsed().as_secs_f64() > slowest.0 {
            slowest = (began.elapsed().as_secs_f64(), text);
        }
        rounds += 1;
    }
    println!(
        "{rounds} inputs, {accepted} accepted; the slowest took {:.2} s: {:?}",
        slowest.0, slowest.1
    );
    assert!(
        10 * accepted > rounds,
        "too few inputs get past the parser for this to test what is behind it"
    );
}

fn owned(seeds: &[&str]) -> Vec<String> {
    seeds.iter().map(|&seed| seed.into()).collect()
}

#[test]
fn expressions() {
    let seeds = [
        "x'' = -k sin(x) - 0.1 x'^3 + cos(2t)\nk = 3\nx(0) = 1\nenergy = x'^2/2",
        "dx/dt = 10(y - x); dy/dt = x(28 - z) - y; dz/dt = x y - 8/3 z",
        "x' = v\nv' = -9.81\nwhen x < 0: x = 0, v = -0.8v\nx(0) = 2",
        "x' = -2x + y^2\n0 = y - 0.5 exp(-x)\noutput = 2x",
        "\\frac{d^2 y}{dx^2} + k_{1}\\dot{y} = \\begin{cases} \\sin^2 x & x \\le 1 \\\\ 0 & \\text{otherwise} \\end{cases}\nk_1 = 2, y(1) = 2",
        "x' = if t < 1 then g(x) else mod(t, 2) - floor(x)\ng(a) = clamp(2a, 0, 1) // note",
        "NDSolve[{x'[t] == Piecewise[{{1, t < 2}}, Log[2, 3]] - x[t], x[0] == 1}, x, {t, 0, 9}]",
        "model A\nparameter Real e = 0.5 \"x\";\nReal h(start = 1), v;\nequation\nder(h) = v; der(v) = -2;\nwhen h < 0 then reinit(v, -e*pre(v)); end when;\nend A;",
        "def f(t, y, k=2):\n    x, v = y\n    d = np.zeros(2)\n    if x > 1:\n        return [0, 1]\n    d[:] = [v, -k*x**3]\n    return d\nsolve_ivp(f, (0, 5), [1, 0], args=(3,))",
        "function d = f(t, y)\nA = [0 1; -2 -3];\nd = A\\y + [0; y(end)].^2;\nif t > 1, d(2) = 0; end\nend\ny0 = 1:2;",
        "function f!(du, u, p, t)\n  du[1] = dx = t > 1 ? 2u[2] : p.a\n  @. du[2:3] = -u[1:2]\nend\np = (a = 1//2,)",
        "y' = sqrt(abs(y))/(1 + t^2) - min(y, 2)^1.5 + ln(3 + tanh(y))",
    ];
    fuzz(owned(&seeds), |explorer, text| {
        explorer.set("equations", text).is_ok()
    });
}

#[test]
fn matrices() {
    let seeds = [
        "A = [0 1 0; -2 -0.5 1; 0 0 -6]; b = [0 1 2]; c = [1 0 1]; u = sin(2t)",
        "np.array([[0., 1.5], [-4., -0.2]])",
        "x;v\r\n0;1,5\r\n-1.250,5;-0,2\r\n",
        "0,1,0,0\n0,0,1,0\n0,0,0,1\n-1,0,-2,0",
        "\\begin{pmatrix} 0 & \\frac{3}{2} \\\\ -1 & 2 \\end{pmatrix}",
        "k = 4; M = diag([1 2]); K = k*[2 -1; -1 2]'\nA = [0 I; -M\\K -0.1*ones(2)^2]",
        "M x'' + Kx = [0; 1] u\ny = [1 0] x\nM = [2 0; 0 1]; K = inv([1 2; -4 1]); x(0) = [1 0 0 2]",
        "$\\frac{d}{dt}\\begin{bmatrix}x_1\\\\x_{2}\\end{bmatrix} = \\frac{1}{2}\\left(\\begin{array}{cc}0&1\\\\-2&-3\\end{array}\\right)^T\\mathbf{x}$",
        "A = np.diag([-2]*3) + np.eye(3, k=1) @ np.ones((3, 3), dtype=float).T",
        "A <- matrix(c(0, -4, 2, -6), nrow = 2) %*% rbind(1:2, c(0, 1))",
        ">> A\nA =\n 1.0e+03 *\n Columns 1 through 1\n 0\n -0.4\n Column 2\n 0.2 + 0.0i\n -0.6",
        "A =\n (2,1) -4\n (1,2) 2\n (2,2) -6",
        "2×2 Matrix{Float64}:\n  ⋅  2.0\n -4.0  -6.0",
        "     [,1] [,2]\n[1,]    0    2\n[2,]   -4   -6",
        "Out[1]= {{0, 1}, {2, 3}}.{{-2, -6}, {0, 2}} // MatrixForm",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 -2\n3 1 0.5\n2 2 -1",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3",
    ];
    fuzz(owned(&seeds), |explorer, text| {
        if text.len() % 2 == 0 {
            explorer.open_file(text.as_bytes())
        } else {
            explorer.set("matrix", text)
        }
        .is_ok()
    });
}

#[test]
fn methods() {
    let copies = [
        "rk4",
        "fehlberg",
        "gauss-2",
        "radau-iia-3",
        "tr-bdf2",
        "bdf-4",
        "adams-moulton-4",
        "milne-simpson",
        "pade(2,3)",
    ];
    let mut seeds: Vec<String> = copies
        .iter()
        .filter_map(|id| Method::parse(id).unwrap().to_text())
        .collect();
    seeds.extend(owned(&[
        "theta(0.4)",
        "y_{n+1} - 4/3 y_n + 1/3 y_{n-1} = \\frac{2\\Delta t}{3} f(t_{n+1}, y_{n+1})",
        "uₙ₊₁ = uₙ + h[θ u'ₙ₊₁ + (1 - θ) u'ₙ], θ = 0.55",
        "y[k+2] = y[k+1] + hf[k+1]*1.500 - 0.5 h f(y(k))",
        "ρ(ζ) = (ζ - 1)(ζ - 0.333)\nσ(ζ) = 0.667 ζ^2",
        "alpha = [1; 3/4 1/4; 1/3 0 2/3]; beta = [1; 0 1/4; 0 0 0.667]",
        "A = [0, -5/9, -153/128]; B = [1/3, 15/16, 8/15]",
        "A = [[0], [1]]\nB = [1/2, 1/2]\nE = [1/2, -1/2, 0]\nP = [[1, -1/2], [0, 1/2], [0, 0]]",
        "Mine (3)\nOf order 3\n 0     |\n 0.333 | 0.333\n 0.667 |        0.667\n___|___\n       | 0.250         0.750",
        "{\"label\": \"Mine\", \"implicit\": {\"A\": [[\"0.50000000010\"]], \"b\": [\"1\"], \"b2\": [\"1\"]}}",
        "\\begin{equation}\\begin{array}{c|c} g & g \\\\ \\hline b & 1 \\end{array}, g = 1.\\end{equation}",
        "{\"A\": [[0.25, -0.25], [0.25, 0.4167]], \"b\": [0.25, 0.75]}",
        "\\begin{array}{c|cc} 0 \\\\ 1 & 1 \\\\ \\hline & \\frac12 & 0.5 \\end{array}",
    ]));
    fuzz(seeds, |explorer, text| {
        if let Ok(method) = Method::parse(text) {
            assert!(
                !method.stability().gain(Complex64::new(-0.7, 1.1)).is_nan()
                    && !method.analysis().alpha_degrees.is_nan()
            );
        }
        let is_read = explorer
            .set("method", "")
            .and_then(|()| explorer.set_method(0, Some(text)))
            .is_ok();
        explorer
            .set("problem", "spring")
            .and_then(|()| explorer.set("shade", ["none", "gain", "star"][text.len() % 3]))
            .unwrap();
        is_read
    });
}

#[test]
fn links() {
    let seeds = include_str!("../../../../tests/fixtures/v1/links.txt")
        .lines()
        .map(String::from)
        .collect();
    fuzz(seeds, |explorer, text| explorer.open(text).len() < 3);
}

#[test]
fn lessons() {
    let seed = include_str!("../../../../tests/fixtures/v1/sample.lesson");
    let unchecked = seed
        .lines()
        .filter(|line| !line.starts_with("claim"))
        .collect::<Vec<_>>()
        .join("\n");
    fuzz(
        vec![seed.into(), unchecked, crate::homework::SAMPLE.into()],
        |explorer, text| {
            if let Ok(draft) = Draft::of(text) {
                proofread(&mut Proofreader::default(), &draft);
            }
            explorer
                .open_lesson(text)
                .and_then(|()| explorer.go_to_step(2))
                .and_then(|()| explorer.reveal(None))
                .is_ok()
        },
    );
}
