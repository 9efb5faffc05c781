//! What can be learned from an application's code without running it.
//!
//! `index` lists who calls and who writes what. From that, `habits` picks the methods that are
//! worth running, and `fields` says which fields can be trusted to hold what their initialisers
//! gave them. The code has not been verified, so nothing is assumed of it.

pub(super) mod fields;
mod flow;
pub(super) mod habits;
pub(super) mod index;
mod timing;
