use stability_explorer::menus;

use crate::support::*;

#[test]
fn the_first_screen_makes_its_point() {
    let explorer = open("");
    assert_eq!(
        sentence(&explorer),
        "Forward Euler grows 7.2% a step; the real motion shrinks 4.9%. Stable for h ≤ 0.2."
    );
    assert_eq!(kinds(&explorer), ["false-growth", "over-damped", "faithful"]);
    assert_eq!(explorer.status().notes, ["Verdicts are about the linearisation at θ = 0."]);
}

#[test]
fn each_kind_is_told_apart() {
    let cases = [
        ("-0.1", "forward-euler", "faithful"),
        ("-1.5", "forward-euler", "ringing"),
        ("-2", "forward-euler", "marginal"),
        ("-3", "forward-euler", "false-growth"),
        ("0.1", "forward-euler", "true-growth"),
        ("0", "rk4", "steady"),
        ("3", "backward-euler", "false-damping"),
        ("1", "backward-euler", "false-growth"),
        ("0.01+2i", "rk4", "false-damping"),
        ("0.1i", "rk4", "false-damping"),
        ("1e-6i", "forward-euler", "false-growth"),
        ("1e-6i", "heun", "false-growth"),
        ("1e-6i", "adams-bashforth-2", "false-growth"),
        ("1e-6i", "trapezoid", "marginal"),
        ("2i", "trapezoid", "marginal"),
        ("0.5i", "leapfrog", "marginal"),
        ("-100", "trapezoid", "ringing"),
        ("-100", "backward-euler", "faithful"),
        ("-2.7", "rk4", "slow-decay"),
        ("-0.1+4i", "trapezoid", "aliasing"),
        ("-0.05+0.5i", "backward-euler", "over-damped"),
        ("-0.1", "leapfrog", "parasitic"),
        ("-0.001", "bdf-7", "parasitic"),
        ("-0.1,-30", "forward-euler", "false-growth"),
        ("0.1,-30", "forward-euler", "false-growth"),
    ];
    for (z, method, kind) in cases {
        assert_eq!(
            kinds(&open(&format!("problem=spectrum&lambda={z}&h=1&method={method}"))),
            [kind],
            "{method} at {z}"
        );
    }
}

#[test]
fn ranges_can_have_gaps_or_be_empty() {
    let said = |link: &str| sentence(&open(&format!("problem=spectrum&{link}")));
    assert!(
        said("lambda=-10+100i&h=0.02&method=bdf-4").ends_with("Stable for h ≤ 0.008541 and for h ≥ 0.0398.")
    );
    assert!(said("lambda=i&method=fehlberg").ends_with("Stable for 2.374 ≤ h ≤ 3.202."));
    assert!(said("lambda=i&method=heun").ends_with("No h is stable."));
    assert!(
        said("lambda=i&method=trapezoid")
            .ends_with("neither grows nor shrinks, like the real motion. Stable for every h.")
    );
}

#[test]
fn a_band_edge_is_marginal() {
    for link in ["", "method=rk4", "method=adams-bashforth-4", "method=velocity-verlet"] {
        let mut explorer = open(link);
        for (_, h, _) in explorer.status().methods[0].bands.iter().flat_map(|band| &band.edges) {
            explorer.set("h", h).unwrap();
            assert_eq!(kinds(&explorer)[0], "marginal", "{link} at {h}");
        }
    }
}

#[test]
fn a_symplectic_verdict_comes_from_the_step_matrix() {
    // Over-damped, with two different real eigenvalues: stable while ch² + 2bh ≤ 4.
    let explorer = open("problem=spring&b=5&method=symplectic-euler&h=0.4");
    assert!(sentence(&explorer).ends_with("Stable for h ≤ 0.3852."), "{}", sentence(&explorer));
    assert_eq!(kinds(&explorer), ["false-growth"]);
    assert!(explorer.status().notes[0].contains("no R(z)"));
    // Two masses, with ω² = 1 and 3: stable while ωh ≤ 2.
    let chain = open("equations=x''=-2x%2By;y''=x-2y&method=velocity-verlet");
    assert!(sentence(&chain).ends_with("Stable for h ≤ 1.155."), "{}", sentence(&chain));
}

#[test]
fn the_backward_error_is_the_logarithm_of_the_root() {
    assert!(sentence(&open("problem=scalar&h=0.1&ghost=on")).ends_with("It really integrates λ = −1.054."));
    assert!(sentence(&open("problem=scalar&h=0.5&ghost=on")).ends_with("It really integrates λ = −1.386."));
}

#[test]
fn misleading_eigenvalues_are_flagged() {
    for (problem, words) in [
        ("resonance", "defective"),
        ("five-states", "non-normal"),
        ("time-varying", "varies in time"),
        ("index-2&x0=-1,0.01", "inconsistent"),
    ] {
        let notes = open(&format!("problem={problem}")).status().notes.join(" ");
        assert!(notes.contains(words), "{problem}: {notes}");
    }
    assert_eq!(open("problem=stiff-pair").status().notes, [""; 0]);
    assert!(
        sentence(&open("problem=time-varying-map"))
            .contains("shrinks 50% a step by its eigenvalues, yet in its last step x₁ grows 7.27-fold")
    );
}

#[test]
fn a_tick_needs_accuracy_and_eigenvalues_that_can_be_trusted() {
    let verdict = |link: &str| open(link).status().methods.remove(0).verdict;
    assert_eq!(verdict("method=rk4").tone, "good");
    for link in [
        "problem=time-varying&method=rk4",
        "problem=resonance",
        "problem=pulse&rtol=4e-3&controller=elementary",
    ] {
        assert_eq!(verdict(link).tone, "fair", "{link}");
    }
    assert_eq!(
        verdict("problem=cubic&h=1&method=backward-euler&iteration=fixed-point").kind,
        "no-convergence"
    );
}

#[test]
fn every_method_on_every_problem_runs_or_says_why_not() {
    for problem in menus::problems() {
        let mut explorer = open(&format!("problem={}&rtol=", problem.id));
        explorer.set("span", &format!("5*{}", setting(&explorer, "h"))).unwrap();
        for method in menus::methods("") {
            if let Err(error) = explorer.set("method", &method.id) {
                assert!(error.message().starts_with("A map"), "{} on {}: {error}", method.id, problem.id);
                continue;
            }
            finish(&mut explorer);
            let verdict = explorer.status().methods.remove(0).verdict;
            let has_reason = verdict.kind == "unfit"
                && ["cannot solve", "linear problems", "second-order", "no other problem"]
                    .iter()
                    .any(|words| verdict.text.contains(words));
            assert!(
                has_reason || !verdict.result.is_empty() || verdict.kind == "map",
                "{} on {}: {verdict:?}",
                method.id,
                problem.id
            );
            assert!(
                !verdict.text.contains("undefined") && !verdict.text.contains("NaN"),
                "{} on {}: {verdict:?}",
                method.id,
                problem.id
            );
        }
    }
}
