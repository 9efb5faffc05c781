//! Makes a failing program smaller, a node at a time, for as long as it still fails.

use std::time::Instant;

use crate::program::{Manner, Program};
use crate::tree::*;

/// The smallest program reached from `program`, by the deadline, through ones that `fails` holds
/// for. Some of those that it is asked about never end.
pub fn shrink(
    mut program: Program,
    deadline: Instant,
    mut fails: impl FnMut(&Program) -> bool,
) -> Program {
    let mut still_fails = |candidate: &Program| Instant::now() < deadline && fails(candidate);
    loop {
        let before = program.clone();
        let mut function = 0;
        while function < program.functions.len() {
            program = shrink_function(program, function, &mut still_fails);
            function += 1;
        }
        if program == before {
            return program;
        }
    }
}

fn shrink_function(
    mut program: Program,
    function: usize,
    fails: &mut impl FnMut(&Program) -> bool,
) -> Program {
    // Only a change to `run` drops other functions, so this one keeps its place.
    let mut position = 1;
    while let Some(original) = program.functions[function].root.all().get(position) {
        let replace = |simpler| replaced(&program, function, position, simpler);
        let mut candidates = simpler(original).into_iter().map(replace);
        let smaller = candidates.find(|candidate| is_valid(candidate) && fails(candidate));
        match smaller {
            Some(smaller) => program = smaller,
            None => position += 1,
        }
    }
    program
}

/// The program with one node replaced, and without the functions that `run` no longer calls.
fn replaced(program: &Program, function: usize, position: usize, simpler: Node) -> Program {
    let mut program = program.clone();
    *nth(&mut program.functions[function].root, position) = simpler;
    let mut others = program.functions.split_off(1);
    others.retain(|other| program.functions[0].root.calls(&other.signature.callee));
    program.functions.extend(others);
    program
}

/// The node at this position of [`Node::all`].
fn nth(node: &mut Node, mut position: usize) -> &mut Node {
    if position == 0 {
        return node;
    }
    position -= 1;
    for child in &mut node.children {
        match position.checked_sub(child.all().len()) {
            Some(rest) => position = rest,
            None => return nth(child, position),
        }
    }
    unreachable!("the position is within the tree")
}

/// What might stand in a node's place, the simplest first.
fn simpler(original: &Node) -> Vec<Node> {
    let mut choices = Vec::new();
    match (original.op, original.ty) {
        (Op::Constant(_), _) => {}
        (_, ty @ ("I" | "J" | "F" | "D")) => choices.extend([number(ty, 1), number(ty, 0)]),
        (_, STATEMENT) => choices.push(block([])),
        _ => {}
    }
    for child in &original.children {
        for below in [child].into_iter().chain(&child.children) {
            if below.ty == original.ty {
                choices.push(below.clone());
            }
        }
    }
    if matches!(original.op, Op::DoWhile | Op::TwoEntries) {
        choices.push(statement(Op::For, &original.children[..4]));
    }
    choices.retain(|choice| choice != original);
    choices
}

fn is_valid(program: &Program) -> bool {
    let run = &program.functions[0].root;
    let is_racy = program.manner == Manner::Concurrent && stores_without_lock(run);
    let mut roots = program.functions.iter().map(|function| &function.root);
    !is_racy && roots.all(|root| is_well_formed(root, 0))
}

fn stores_without_lock(node: &Node) -> bool {
    match node.op {
        Op::Synchronized => false,
        Op::SetField(_) | Op::SetElement | Op::SetStatic(_) => true,
        _ => node.children.iter().any(stores_without_lock),
    }
}

/// Whether jumps have their loops, loops their steps, and narrow stores their conversions.
fn is_well_formed(node: &Node, mut open_loops: usize) -> bool {
    let parts = &node.children;
    let is_sound = match node.op {
        Op::JumpIf(Jump::Break(level) | Jump::Continue(level)) => level < open_loops,
        Op::For | Op::DoWhile | Op::TwoEntries => {
            open_loops += 1;
            let starts = matches!(parts[0].op, Op::SetVariable(_));
            let tests = !parts[1].variables().is_empty();
            let step = parts[2].children.first();
            starts && tests && step.is_some_and(|step| matches!(step.op, Op::Binary(_)))
        }
        Op::SetElement => fits(element_type(parts[0].ty), &parts[2]),
        Op::SetField(field) => fits(field.ty, &parts[1]),
        Op::Synchronized | Op::Tangle => {
            open_loops = 0;
            true
        }
        _ => true,
    };
    is_sound && parts.iter().all(|part| is_well_formed(part, open_loops))
}

/// Whether a value may be stored where this type is declared.
fn fits(ty: Ty, value: &Node) -> bool {
    match (ty, value.op) {
        ("Z" | "B" | "C" | "S", Op::Constant(value)) => (0..=1).contains(&value),
        ("Z", op) => op == Op::Binary(Binary::And) && value.children[1] == int(1),
        ("B" | "C" | "S", op) => op == Op::Convert(ty),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::Dialect;

    fn has_remainder(program: &Program) -> bool {
        let nodes = program.functions[0].root.all();
        nodes.iter().any(|node| node.op == Op::Binary(Binary::Rem))
    }

    fn programs_with_remainders() -> impl Iterator<Item = Program> {
        let programs = (0..).map(|seed| Program::new(seed, Dialect::Dexlift));
        programs.filter(has_remainder).take(10)
    }

    #[test]
    fn keeps_little_but_the_cause() {
        let deadline = Instant::now() + Duration::from_secs(3600);
        for program in programs_with_remainders() {
            let small = shrink(program, deadline, has_remainder);
            let size = small.functions[0].root.all().len();
            assert!(has_remainder(&small) && size < 25, "{}", small.java());
        }
    }

    #[test]
    fn tries_nothing_after_the_deadline() {
        for program in programs_with_remainders() {
            let unchanged = shrink(program.clone(), Instant::now(), |_| unreachable!());
            assert_eq!(unchanged, program);
        }
    }
}
