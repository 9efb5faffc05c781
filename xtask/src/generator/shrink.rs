//! Makes a failing program smaller, a node at a time, for as long as it still fails.

use super::tree::*;

/// The smallest program reached from `program` through ones that `fails` holds for.
pub fn shrink(mut program: Generated, mut fails: impl FnMut(&Generated) -> bool) -> Generated {
    loop {
        let before = program.clone();
        for in_helper in [false, true] {
            let mut position = 1;
            while !in_helper || program.calls_helper() {
                let Some(candidates) = candidates(&program, in_helper, position) else {
                    break;
                };
                match candidates.into_iter().find(&mut fails) {
                    Some(smaller) => program = smaller,
                    None => position += 1,
                }
            }
        }
        if program == before {
            return program;
        }
    }
}

/// The programs in which one node is simpler, or `None` if there is no node at this position.
fn candidates(program: &Generated, in_helper: bool, position: usize) -> Option<Vec<Generated>> {
    let function = if in_helper {
        &program.helper
    } else {
        &program.run
    };
    let functions = simpler(function.all().get(position)?)
        .into_iter()
        .map(|simpler| {
            let mut function = function.clone();
            *nth(&mut function, position) = simpler;
            function
        });
    let place = |function| match in_helper {
        true => Generated {
            helper: function,
            ..program.clone()
        },
        false => Generated {
            run: function,
            ..program.clone()
        },
    };
    Some(
        functions
            .filter(|function| is_valid(function, 0))
            .map(place)
            .collect(),
    )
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
        (_, "I" | "J" | "F" | "D") => {
            choices.extend([1, 0].map(|value| number(original.ty, value)))
        }
        (_, STATEMENT) => choices.push(statement(Op::Block, [])),
        _ => {}
    }
    let below = original
        .children
        .iter()
        .flat_map(|child| [child].into_iter().chain(&child.children));
    choices.extend(below.filter(|node| node.ty == original.ty).cloned());
    if matches!(original.op, Op::DoWhile | Op::TwoEntries) {
        choices.push(statement(Op::For, &original.children[..4]));
    }
    choices.retain(|choice| choice != original);
    choices
}

/// Whether jumps have their loops, loops their steps, and narrow stores their conversions.
fn is_valid(node: &Node, loops: usize) -> bool {
    let parts = &node.children;
    let fits = |ty: Ty, value: &Node| match (ty, value.op) {
        ("Z" | "B" | "C" | "S", Op::Constant(value)) => (0..=1).contains(&value),
        ("Z", op) => op == Op::Binary(Binary::And) && value.children[1] == int(1),
        ("B" | "C" | "S", op) => op == Op::Convert(ty),
        _ => true,
    };
    let (is_sound, loops) = match node.op {
        Op::JumpIf(Jump::Break(level) | Jump::Continue(level)) => (level < loops, loops),
        Op::For | Op::DoWhile | Op::TwoEntries => {
            let moves = parts[2]
                .children
                .first()
                .is_some_and(|step| matches!(step.op, Op::Binary(_)));
            let starts = matches!(parts[0].op, Op::SetVariable(_));
            (
                starts && moves && !parts[1].variables().is_empty(),
                loops + 1,
            )
        }
        Op::SetElement => (fits(&parts[0].ty[1..], &parts[2]), loops),
        Op::SetField((_, ty)) => (fits(ty, &parts[1]), loops),
        Op::Synchronized => (true, 0),
        _ => (true, loops),
    };
    is_sound && parts.iter().all(|part| is_valid(part, loops))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::statements::generate;

    #[test]
    fn keeps_little_but_the_cause() {
        let divides = |program: &Generated| {
            program
                .run
                .all()
                .iter()
                .any(|node| node.op == Op::Binary(Binary::Rem))
        };
        let programs: Vec<_> = (0..200).map(generate).filter(divides).take(10).collect();
        assert_eq!(programs.len(), 10);
        for program in programs {
            let small = shrink(program, divides);
            assert!(
                divides(&small) && small.run.all().len() < 25,
                "{}",
                crate::generator::java::source(&small)
            );
        }
    }
}
