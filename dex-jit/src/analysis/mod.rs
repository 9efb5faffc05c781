//! Questions that passes ask about a graph. Nothing here changes what a graph does.

pub mod facts;
pub mod induction;
pub mod linear;
pub mod memory;
pub mod parameters;
pub mod polynomial;
