//! The Taylor series of a solution, by automatic differentiation of the tape.
//!
//! See Jorba and Zou (2005).

use std::collections::HashMap;

use super::graph::{Graph, Id, Node};
use super::tape::{Instruction, Tape};
use crate::syntax::{Function, Operator};

/// A function u = g(a, b) has u′ = gₐa′ + g_b b′, so each term of u needs only earlier terms of the
/// partial derivatives. These are put on the tape too, and so are their own.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    tape: Tape,
    states: usize,
    /// For each register, if it holds a function: those of its operands and of its partial derivatives.
    chains: Vec<Vec<(u32, u32)>>,
    /// Each register's terms, one register after another.
    terms: Vec<f64>,
}

impl Series {
    pub fn new(graph: &Graph, slopes: &[Id]) -> Self {
        let mut graph = graph.clone();
        let mut chains: Vec<(Id, Vec<(Id, Id)>)> = Vec::new();
        let mut outputs = slopes.to_vec();
        let mut seen = std::collections::HashSet::new();
        while let fresh = graph
            .reachable(&outputs)
            .into_iter()
            .filter(|&id| is_function(graph.node(id)) && seen.insert(id))
            .collect::<Vec<_>>()
            && !fresh.is_empty()
        {
            for id in fresh {
                let partials = closed_partials(&mut graph, id);
                outputs.extend(
                    partials
                        .iter()
                        .flat_map(|&(operand, partial)| [id, operand, partial]),
                );
                chains.push((id, partials));
            }
        }
        outputs.extend(chains.iter().map(|chain| chain.0));
        let tape = Tape::new(&graph, &outputs, slopes.len());
        let place: HashMap<Id, u32> = outputs
            .iter()
            .copied()
            .zip(tape.outputs.iter().copied())
            .collect();
        let mut placed = vec![Vec::new(); tape.registers.len()];
        for (id, partials) in chains {
            placed[place[&id] as usize] =
                partials.iter().map(|(a, b)| (place[a], place[b])).collect();
        }
        Self {
            tape,
            states: slopes.len(),
            chains: placed,
            terms: Vec::new(),
        }
    }

    pub fn cost(&self) -> usize {
        self.tape.cost()
    }

    /// The coefficients of x(t + θh) in θ, up to `order`: all states for θ⁰, then all for θ¹, and
    /// so on.
    pub fn expand(&mut self, t: f64, x: &[f64], h: f64, order: usize, coefficients: &mut Vec<f64>) {
        let length = order + 1;
        self.tape.evaluate(t, x, &mut []);
        self.terms.clear();
        self.terms.resize(self.tape.registers.len() * length, 0.0);
        for (term, &value) in self
            .terms
            .iter_mut()
            .step_by(length)
            .zip(&self.tape.registers)
        {
            *term = value;
        }
        self.terms[1] = h;
        coefficients.clear();
        coefficients.extend(x);
        for k in 1..length {
            for state in 0..self.states {
                let slope = self.tape.outputs[state] as usize;
                let term = h * self.terms[slope * length + k - 1] / k as f64;
                self.terms[(state + 1) * length + k] = term;
                coefficients.push(term);
            }
            if k < order {
                self.add_terms(k, length);
            }
        }
    }

    /// Works out term `k` of every result.
    fn add_terms(&mut self, k: usize, length: usize) {
        let first_result = self.tape.registers.len() - self.tape.instructions.len();
        let constants = self.states as u32 + 1..first_result as u32;
        let terms = &mut self.terms[..];
        for (index, &instruction) in self.tape.instructions.iter().enumerate() {
            let target = first_result + index;
            let term = |register: u32, power: usize| terms[register as usize * length + power];
            let of = |register: u32| &terms[register as usize * length..][..k + 1];
            terms[target * length + k] = match instruction {
                Instruction::Add(a, b) => term(a, k) + term(b, k),
                Instruction::Subtract(a, b) => term(a, k) - term(b, k),
                Instruction::Negate(a) => -term(a, k),
                Instruction::Multiply(a, b) if constants.contains(&a) => term(a, 0) * term(b, k),
                Instruction::Multiply(a, b) if constants.contains(&b) => term(a, k) * term(b, 0),
                Instruction::Binary(Operator::Gate, gate, _) if term(gate, 0) == 0.0 => 0.0,
                Instruction::Multiply(a, b) | Instruction::Binary(Operator::Gate, a, b) => {
                    convolve(of(a), of(b))
                }
                Instruction::Divide(a, b) => {
                    (term(a, k) - convolve(&of(target as u32)[..k], &of(b)[1..])) / term(b, 0)
                }
                Instruction::Unary(..) | Instruction::Binary(..) => {
                    let mut total = 0.0;
                    for &(operand, partial) in &self.chains[target] {
                        total += chain_term(of(operand), of(partial));
                    }
                    total / k as f64
                }
            };
        }
    }
}

#[inline]
fn convolve(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b.iter().rev()).map(|(a, b)| a * b).sum()
}

/// Σ j·operand\[j\]·partial\[k − j\], where k is the last index of both.
#[inline]
fn chain_term(operand: &[f64], partial: &[f64]) -> f64 {
    let (mut power, mut sum) = (0.0, 0.0);
    for (&operand, partial) in operand.iter().zip(partial.iter().rev()) {
        // An operand at rest adds nothing, even where the derivative is infinite.
        if operand != 0.0 && power > 0.0 {
            sum += power * operand * partial;
        }
        power += 1.0;
    }
    sum
}

fn is_function(node: Node) -> bool {
    use Operator::{Add, Divide, Gate, Multiply, Subtract};
    !matches!(
        node,
        Node::Constant(_)
            | Node::Input(_)
            | Node::Unary(Function::Negate, _)
            | Node::Binary(Add | Subtract | Multiply | Divide | Gate, ..)
    )
}

/// Partial derivatives that lead to finitely many others: for u = aᵇ that takes b·u/a, not b·aᵇ⁻¹.
fn closed_partials(graph: &mut Graph, id: Id) -> Vec<(Id, Id)> {
    let mut partials = graph.partials(id);
    if let Node::Binary(Operator::Power, base, power) = graph.node(id)
        && let Some(by_base) = partials.first_mut().filter(|partial| partial.0 == base)
    {
        let ratio = graph.divide(id, base);
        by_base.1 = graph.multiply(power, ratio);
    }
    partials
}
