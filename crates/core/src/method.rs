//! Methods as data. Everything that can be said about one is derived from its coefficients.

use std::sync::{Arc, OnceLock};

use crate::analysis::{Analysis, Reading};
#[doc(hidden)]
pub use crate::scheme::Formula;
use crate::scheme::text;
use crate::scheme::variable::HIGHEST_ADAMS;
#[doc(inline)]
pub use crate::scheme::{
    Coefficient, Formulas, GeneralLinear, Imex, Multistep, PairRoots, PredictorCorrector, Rational,
    Rosenbrock, Scheme, Symplectic, Tableau, VariableOrder,
};
use crate::stability::Stability;
use crate::{Result, builtin, pace};

/// A numerical method. Clones are cheap, and share whatever has been derived so far.
#[derive(Clone, Debug)]
pub struct Method(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    name: String,
    scheme: Scheme,
    reading: OnceLock<Reading>,
    stability: OnceLock<Stability>,
    analysis: OnceLock<Analysis>,
}

impl Method {
    /// A method of this `scheme`. Its stability and analysis are derived when first asked for.
    pub fn new(name: impl Into<String>, scheme: Scheme) -> Self {
        Self(Arc::new(Shared {
            name: name.into(),
            scheme,
            reading: OnceLock::new(),
            stability: OnceLock::new(),
            analysis: OnceLock::new(),
        }))
    }

    /// Reads a catalogue id such as `rk4` or `theta(0.4)`, or a method as typed or pasted: a
    /// Butcher array, LaTeX, `A = …; b = …`, JSON, `alpha = …; beta = …`, a multistep formula,
    /// `rho = …; sigma = …`, the Shu-Osher or 2N form, or `R(z) = …`.
    pub fn parse(text: &str) -> Result<Self> {
        pace::finish(Self::paced_parse(text))
    }

    /// The same, with a pause.
    #[doc(hidden)]
    pub async fn paced_parse(text: &str) -> Result<Self> {
        if builtin::looks_like_id(text) {
            return builtin::find(text).map(|(name, scheme)| Self::new(name, scheme));
        }
        let (scheme, name) = text::paced_read(text).await?;
        Ok(Self::new(
            name.unwrap_or_else(|| "Your method".into()),
            scheme,
        ))
    }

    /// The name to show.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its kind and its coefficients.
    pub fn scheme(&self) -> &Scheme {
        &self.0.scheme
    }

    /// The coefficients as text that [`Method::parse`] reads, for the kinds that can be typed.
    pub fn to_text(&self) -> Option<String> {
        self.scheme().family().text()
    }

    /// The formulas that define it, to typeset.
    #[doc(hidden)]
    pub fn formulas(&self) -> Vec<Formula> {
        self.scheme().family().formulas()
    }

    /// Itself, unless its step is fitted to the problem, so that it has no one region or analysis.
    #[doc(hidden)]
    pub fn unless_fitted(&self) -> Option<&Self> {
        (!self.scheme().family().is_fitted()).then_some(self)
    }

    /// The method whose region holds for the step `h` on a problem of so many `states`, if any
    /// does.
    #[doc(hidden)]
    pub fn at_step(&self, states: usize, h: f64) -> Option<Self> {
        let fitted = || {
            Some(Self::new(
                self.name(),
                self.scheme().family().fitted(states, h)?,
            ))
        };
        self.unless_fitted().cloned().or_else(fitted)
    }

    /// Its two halves, if it is an IMEX pair.
    pub fn imex(&self) -> Option<&Imex> {
        match self.scheme() {
            Scheme::Imex(pair) => Some(pair),
            _ => None,
        }
    }

    /// Its formulas and their highest order, if it chooses its order as it goes.
    #[doc(hidden)]
    pub fn variable_order(&self) -> Option<&VariableOrder> {
        match self.scheme() {
            Scheme::VariableOrder(variable) => Some(variable),
            _ => None,
        }
    }

    /// The same method, for equations that mark a stiff part or for ones that do not. On the first,
    /// an IMEX pair has no one region.
    #[doc(hidden)]
    pub fn for_equations(&self, is_split: bool) -> Self {
        let Some(pair) = self.imex().filter(|pair| pair.is_split != is_split) else {
            return self.clone();
        };
        Self::new(
            self.name(),
            Scheme::Imex(Imex {
                is_split,
                ..pair.clone()
            }),
        )
    }

    /// The method that a solver of variable order is, while it uses these formulas and this order.
    #[doc(hidden)]
    pub fn of_order((formulas, order): (Formulas, usize)) -> Self {
        static METHODS: [[OnceLock<Method>; HIGHEST_ADAMS]; 3] =
            [const { [const { OnceLock::new() }; HIGHEST_ADAMS] }; 3];
        let name = || match formulas {
            Formulas::Adams => format!("Adams {order}"),
            Formulas::Bdf => format!("BDF{order}"),
            Formulas::Ndf => format!("NDF{order}"),
        };
        let method = || Self::new(name(), formulas.scheme(order).clone());
        METHODS[formulas as usize][order - 1]
            .get_or_init(method)
            .clone()
    }

    /// How the method behaves on x′ = λx.
    pub fn stability(&self) -> &Stability {
        (self.0.stability.get()).unwrap_or_else(|| pace::finish(self.paced_stability()))
    }

    /// Its order and its stability properties.
    pub fn analysis(&self) -> &Analysis {
        (self.0.analysis.get()).unwrap_or_else(|| pace::finish(self.paced_analysis()))
    }

    /// The same, with pauses.
    #[doc(hidden)]
    pub async fn paced_analysis(&self) -> &Analysis {
        pace::kept(&self.0.analysis, async {
            let stability = self.paced_stability().await;
            Analysis::new(self.scheme(), self.reading().await, stability).await
        })
        .await
    }

    async fn paced_stability(&self) -> &Stability {
        pace::kept(&self.0.stability, async {
            let typed = self.reading().await.typed(self.scheme());
            Stability::new(typed.family().characteristic()).await
        })
        .await
    }

    async fn reading(&self) -> &Reading {
        pace::kept(&self.0.reading, Reading::new(self.scheme())).await
    }
}
