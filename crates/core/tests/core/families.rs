//! Methods with a parameter, against closed forms.

use std::f64::consts::PI;

use stability_core::stability::Window;
use stability_core::{Complex64, Method, catalogue};

use crate::support::*;

fn area(id: &str) -> f64 {
    let region = method(id)
        .stability()
        .region(&Window::new([-2.5, 1.5], [-2.0, 2.0], 2000, 2000).unwrap());
    region
        .mask()
        .iter()
        .map(|&pixel| f64::from(pixel))
        .sum::<f64>()
        * 4e-6
}

#[test]
fn euler_predictor_corrector_tends_to_a_half_moon() {
    let ids = [0, 1, 2, 3, 4].map(|passes| format!("euler-pc({passes})"));
    assert_all_print(
        &ids.clone().map(|id| method(&id).analysis().real_limit),
        "2.000000 1.000000 1.353210 1.000000 1.214862",
    );
    assert_all_print(
        &ids.clone().map(|id| method(&id).analysis().imaginary_limit),
        "0.000000 1.000000 1.272020 1.000000 0.813014",
    );
    assert_all_print(&ids.map(|id| area(&id)), "3.14 2.64 2.48 2.37 2.27");
    assert_close(area("euler-pc(inf)"), PI / 3.0 + 3f64.sqrt() / 2.0, 1e-4);
    let limit = method("euler-pc(∞)");
    assert_eq!(
        [-0.5, -1.5].map(|re| limit.stability().gain(z(re, 0.0))),
        [1.0 / 1.5, f64::INFINITY]
    );
}

#[test]
fn the_blend_has_two_stable_stretches_and_splits_at_a_quarter() {
    for theta in [0.1_f64, 0.2, 0.24, 0.249, 0.25, 0.251, 0.26, 0.3, 0.5, 0.8] {
        let blend = method(&format!("blended-theta({theta})"));
        let root = |sign: f64| (-1.0 + sign * (1.0 + 8.0 * theta).sqrt()) / (2.0 * theta);
        assert_close(blend.analysis().real_limit, -root(-1.0), 1e-12);
        let [[low, high]] = ranges(&blend, Complex64::ONE)[..] else {
            panic!("θ = {theta}")
        };
        assert_close(low, root(1.0), 1e-12);
        assert_close(high, 1.0 / theta, 1e-12);
        assert_close(
            blend.stability().gain(z(1.0, (1.0 / theta - 1.0).sqrt())),
            2.0 * theta.sqrt(),
            1e-14,
        );
    }
    let window = Window::new([-6.0, 5.0], [-4.0, 4.0], 550, 400).unwrap();
    // Below ¼ the inner curve is a hole, which the outer one encloses; above, the two lie side by
    // side.
    let rightmost_of_left_curve = |theta: &str| {
        let boundary = method(&format!("blended-theta({theta})"))
            .stability()
            .region(&window)
            .boundary;
        assert_eq!(boundary.len(), 2);
        boundary
            .iter()
            .find(|line| line.iter().any(|point| point.re < -5.0))
            .unwrap()
            .iter()
            .map(|point| point.re)
            .fold(0.0, f64::max)
    };
    assert!(rightmost_of_left_curve("0.249") > 4.0 && rightmost_of_left_curve("0.251") < 1.0);
    let mask = method("blended-theta(1/4)")
        .stability()
        .region(&window)
        .mask();
    for (index, &pixel) in mask.iter().enumerate() {
        let point = window.centre(index % 550, index / 550);
        assert_eq!(
            pixel == 1,
            ((point + 2.0).norm() < 12f64.sqrt()) != ((point - 2.0).norm() < 2.0),
            "{point}"
        );
    }
}

#[test]
fn the_cyclic_method_is_unstable_in_a_disc() {
    let cyclic = method("theta(0.4)");
    assert_close(cyclic.analysis().at_infinity.unwrap(), -2.0 / 3.0, 1e-15);
    assert_all_print(&ranges(&cyclic, Complex64::ONE)[0][..1], "10.00000000000");
    for point in cyclic
        .stability()
        .region(&Window::new([-1.0, 11.0], [-6.0, 6.0], 600, 600).unwrap())
        .boundary
        .concat()
    {
        assert!(((point - 5.0).norm() - 5.0).abs() < 0.005);
    }
    for id in ["theta(0.418023293)", "blended-theta(0.264241118)"] {
        assert_close(
            method(id).stability().gain(z(-1.0, 0.0)),
            (-1f64).exp(),
            1e-8,
        );
    }
}

#[test]
fn pade_approximants_are_a_stable_in_three_diagonals() {
    for (k, m) in (0..=8).flat_map(|k| (0..=8).map(move |m| (k, m))).skip(1) {
        let pade = method(&format!("pade({k},{m})"));
        let analysis = pade.analysis();
        assert_eq!(
            (analysis.order, analysis.a_stable, analysis.l_stable),
            (k + m, k <= m && m <= k + 2, k < m && m <= k + 2),
            "({k},{m})"
        );
        let slope =
            (pade.stability().gain(z(0.0, 1e7)) / pade.stability().gain(z(0.0, 1e6))).log10();
        assert!((slope - (k as f64 - m as f64)).abs() < 1e-6);
    }
    assert_prints(
        method("pade(0,3)").stability().gain(Complex64::I),
        "1.028992",
    );
    let at_nyquist = ["1,0", "0,1", "1,2", "0,2"].map(|degrees| {
        method(&format!("pade({degrees})"))
            .stability()
            .gain(z(0.0, PI))
    });
    assert_all_print(&at_nyquist, "3.296908 0.303314 0.660738 0.198606");
}

#[test]
fn chebyshev_methods_keep_their_digits_at_fifty_stages() {
    for stages in [2, 5, 16, 50] {
        let s = f64::from(stages);
        let w0 = 1.0 + 0.05 / (s * s);
        let angle = w0.acosh();
        let w1 = angle.sinh() / (s * (s * angle).tanh());
        let rkc = method(&format!("rkc1({stages})"));
        assert_close(rkc.analysis().real_limit, 2.0 * w0 / w1, 1e-9);
        for share in [0.1, 0.5, 0.93] {
            let point = z(-share * 2.0 * w0 / w1, 0.3);
            assert_close(
                rkc.stability().gain(point),
                ((w0 + w1 * point).acosh() * s).cosh().norm() / (s * angle).cosh(),
                1e-8,
            );
        }
    }
    let second = method("rkc2(50)");
    assert_eq!(second.analysis().order, 2);
    assert_close(second.analysis().real_limit, 0.653 * 2500.0, 2e-3);
}

#[test]
fn a_pasted_method_of_many_stages_is_the_equal_of_the_built_in_one() {
    for id in ["rkc1(16)", "rkc2(16)", "rkc2(40)"] {
        let (built_in, text) = (method(id), method(id).to_text().unwrap());
        let pasted = method(&text);
        assert_eq!(pasted.analysis().order, built_in.analysis().order);
        assert_close(
            pasted.analysis().real_limit,
            built_in.analysis().real_limit,
            1e-9,
        );
    }
    // Sixty-four Euler steps in one: R = (1 + z/64)⁶⁴, whose zeros all coincide.
    let rows: Vec<String> = (1..64).map(|length| "1/64 ".repeat(length)).collect();
    let euler = method(&format!(
        "A = [{}]; b = [{}]",
        rows.join(";"),
        "1/64 ".repeat(64)
    ));
    assert_close(euler.analysis().real_limit, 128.0, 1e-10);
    assert_close(
        euler.stability().gain(z(-120.0, 20.0)),
        (z(-56.0, 20.0) / 64.0).norm().powi(64),
        1e-10,
    );
}

#[test]
fn undamped_chebyshev_polynomials_touch_one_without_leaving_the_region() {
    for text in [
        "R(z) = 1 + z + 4/27 z^2 + 4/729 z^3",
        "R(z) = 1 + z + 0.14814814814814814 z^2 + 0.0054869684499314125 z^3",
    ] {
        assert_close(method(text).analysis().real_limit, 18.0, 1e-12);
    }
}

#[test]
fn symplectic_methods_answer_for_the_oscillator() {
    let (euler, verlet) = (method("symplectic-euler"), method("velocity-verlet"));
    assert_eq!(
        [&euler, &verlet].map(|method| ranges(method, Complex64::I)),
        [[[0.0, 2.0]]; 2]
    );
    // Symplectic Euler on x″ + bx′ + cx = 0 is stable while ch² + 2bh ≤ 4.
    for (b, c) in [(0.2, 1.0), (5.0, 1.0_f64)] {
        let found = euler.stability().oscillator_steps(-b, c).unwrap();
        assert_close(found[0].high, (-b + (b * b + 4.0 * c).sqrt()) / c, 1e-12);
    }
    assert_close(area("velocity-verlet"), 2.0 * PI, 1e-4);
    for (id, method) in [("symplectic-euler", euler), ("velocity-verlet", verlet)] {
        for point in [z(-0.3, 0.9), z(-0.2, 2.1), z(0.1, 0.5)] {
            let spring = format!("x'' = {} x' - {} x", 2.0 * point.re, point.norm_sqr());
            let [first, second] = [[1.0, 0.0], [0.0, 1.0]]
                .map(|x0| fixed(&spring, id, &x0, 1.0, 1.0).last().1.to_vec());
            let matrix = stability_core::matrix::from_rows(&[first, second]).unwrap();
            let radius = stability_core::matrix::eigenvalues(&matrix)
                .unwrap()
                .iter()
                .map(|root| root.norm())
                .fold(0.0, f64::max);
            assert_close(method.stability().gain(point), radius, 1e-12);
        }
    }
}

#[test]
fn search_knows_the_names_that_people_use() {
    assert!(catalogue::entries().len() >= 60);
    let names = [
        ("ode45", "dormand-prince"),
        ("ode23", "bogacki-shampine"),
        ("ode23s", "rosenbrock-23"),
        ("ode23t", "trapezoid"),
        ("ode23tb", "tr-bdf2"),
        ("Crank–Nicolson", "trapezoid"),
        ("tustin", "trapezoid"),
        ("stormer", "velocity-verlet"),
    ];
    for (query, id) in names {
        assert_eq!(catalogue::search(query)[0].id, id, "{query}");
    }
    assert_eq!(catalogue::search("Radau")[0].id, "radau-iia-3");
    assert_fails(catalogue::find("euler"), "“forward-euler”?", None);
    assert!(
        catalogue::search("Gear")
            .iter()
            .any(|entry| entry.id == "bdf-4")
    );
    assert_fails(
        Method::parse("ode45"),
        "Did you mean “dormand-prince”",
        None,
    );
    assert_fails(Method::parse("rkc2(51)"), "from 2 to 50", None);
    assert_fails(Method::parse("pade(1)"), "pade(k,m)", None);
}

/// Sixteen Euler steps in one, beside seven values that only decay: Φ has the root (1 + z/16)¹⁶, and
/// is far too large for a resultant.
#[test]
fn a_large_general_linear_method_has_the_ranges_of_its_one_live_root() {
    let matrix = |rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> String| {
        let row = |i| Vec::from_iter((0..columns).map(|j| entry(i, j))).join(" ");
        Vec::from_iter((0..rows).map(row)).join("; ")
    };
    let unless_zero = |is_there: bool, text: &str| if is_there { text } else { "0" }.to_string();
    let method = method(&format!(
        "A = [{}]; U = [{}]; B = [{}]; V = [{}]",
        matrix(16, 16, &|i, j| unless_zero(j < i, "1/16")),
        matrix(16, 8, &|_, j| unless_zero(j == 0, "1")),
        matrix(8, 16, &|i, _| unless_zero(i == 0, "1/16")),
        matrix(8, 8, &|i, j| unless_zero(i == j, &format!("1/{}", i + 1))),
    ));
    for lambda in [z(-1.0, 0.0), z(-1.0, 2.0), z(-0.01, 1.0)] {
        let [[low, high]] = ranges(&method, lambda)[..] else {
            panic!("{lambda}: {:?}", ranges(&method, lambda));
        };
        assert_eq!(low, 0.0);
        assert_close(high, -32.0 * lambda.re / lambda.norm_sqr(), 1e-9);
    }
    assert!(ranges(&method, z(0.0, 1.0)).is_empty());
}
