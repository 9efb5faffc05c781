//! Sums of products of `int`s, modulo 2 to the 32. Two expressions that are equal by the laws of
//! arithmetic, such as `(i + 1) * n` and `i * n + n`, have equal polynomials.

use dex_format::ir::BinOp;
use smallvec::SmallVec;

use crate::ssa::{Blk, Graph, Val};

const MAX_TERMS: usize = 24;
const MAX_FACTORS: usize = 5;

/// Sorted, and empty for the constant term.
type Factors = SmallVec<[Val; 3]>;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Polynomial {
    /// Sorted by factors, with no coefficient of zero.
    terms: Vec<(Factors, i32)>,
}

impl Polynomial {
    pub fn constant(constant: i32) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.add_term(Factors::new(), constant);
        polynomial
    }

    /// A value that is not looked into.
    pub fn atom(value: Val) -> Polynomial {
        Polynomial {
            terms: vec![(Factors::from_slice(&[value]), 1)],
        }
    }

    fn add_term(&mut self, factors: Factors, coefficient: i32) {
        match self
            .terms
            .binary_search_by(|(other, _)| other.cmp(&factors))
        {
            Ok(at) => self.terms[at].1 = self.terms[at].1.wrapping_add(coefficient),
            Err(at) => self.terms.insert(at, (factors, coefficient)),
        }
        self.terms.retain(|&(_, coefficient)| coefficient != 0);
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<i64> {
        let (rest, constant) = self.split_constant();
        rest.is_zero().then_some(constant)
    }

    /// The terms that have factors, and the one that has none.
    pub fn split_constant(&self) -> (Polynomial, i64) {
        match &self.terms[..] {
            [(factors, constant), rest @ ..] if factors.is_empty() => {
                (Polynomial { terms: rest.into() }, (*constant).into())
            }
            _ => (self.clone(), 0),
        }
    }

    /// Itself or its negative, whichever has a positive last term.
    pub fn without_sign(&self) -> Polynomial {
        let sign = self
            .terms
            .last()
            .map_or(1, |(_, coefficient)| coefficient.signum());
        Polynomial::default().plus_times(self, sign)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Val> {
        self.terms.iter().flat_map(|(factors, _)| factors).copied()
    }

    /// Whether it is small enough to go on working with.
    pub fn is_modest(&self) -> bool {
        let has_few_factors = |(factors, _): &(Factors, i32)| factors.len() <= MAX_FACTORS;
        self.terms.len() <= MAX_TERMS && self.terms.iter().all(has_few_factors)
    }

    /// This plus `factor` times `other`.
    pub fn plus_times(&self, other: &Polynomial, factor: i32) -> Polynomial {
        let mut sum = self.clone();
        for (factors, coefficient) in &other.terms {
            sum.add_term(factors.clone(), coefficient.wrapping_mul(factor));
        }
        sum
    }

    pub fn plus(&self, other: &Polynomial) -> Polynomial {
        self.plus_times(other, 1)
    }

    pub fn minus(&self, other: &Polynomial) -> Polynomial {
        self.plus_times(other, -1)
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let mut product = Polynomial::default();
        for (factors, coefficient) in &self.terms {
            for (more, other_coefficient) in &other.terms {
                let mut factors: Factors = factors.iter().chain(more).copied().collect();
                factors.sort_unstable();
                product.add_term(factors, coefficient.wrapping_mul(*other_coefficient));
            }
        }
        product
    }

    /// What an atom is multiplied by, and the terms without it. `None` if it is ever squared.
    pub fn split(&self, atom: Val) -> Option<(Polynomial, Polynomial)> {
        let mut multiplier = Polynomial::default();
        let mut rest = Polynomial::default();
        for (factors, coefficient) in &self.terms {
            let others: Factors = factors
                .iter()
                .copied()
                .filter(|&factor| factor != atom)
                .collect();
            match factors.len() - others.len() {
                0 => rest.add_term(others, *coefficient),
                1 => multiplier.add_term(others, *coefficient),
                _ => return None,
            }
        }
        Some((multiplier, rest))
    }

    /// Computes it at the end of a block, as an `int`.
    pub fn build(&self, graph: &mut Graph, block: Blk) -> Val {
        let mut sum = graph.int(0);
        for (factors, coefficient) in &self.terms {
            let mut product = graph.int(1);
            for &factor in factors {
                product = graph.binary(block, BinOp::Mul, product, factor);
            }
            let term = graph.binary_const(block, BinOp::Mul, product, (*coefficient).into());
            sum = graph.binary(block, BinOp::Add, sum, term);
        }
        sum
    }
}
