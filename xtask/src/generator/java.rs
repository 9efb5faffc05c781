//! Prints a generated program as the Java that it stands for.

use super::support::{HELPER_PARAMETERS, INPUT, THROWN};
use super::tree::*;

/// The source of a class that compiles beside tests/programs/compiler/Generated.
pub fn source(program: &Generated) -> String {
    let mut printer = Printer {
        text: String::new(),
        indent: 0,
        loops: 0,
    };
    printer.open(format!(
        "public class {} extends Program",
        program.class_name()
    ));
    printer.line(format!("static {{ new {}(); }}\n", program.class_name()));
    printer.function("long run", &[INPUT], &program.run);
    if program.calls_helper() {
        printer.text.push('\n');
        printer.function("static long helper", &HELPER_PARAMETERS, &program.helper);
    }
    printer.close();
    printer.text
}

struct Printer {
    text: String,
    indent: usize,
    loops: usize,
}

impl Printer {
    fn line(&mut self, line: String) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.indent));
    }

    fn open(&mut self, head: String) {
        self.line(head + " {");
        self.indent += 1;
    }

    fn close(&mut self) {
        self.indent -= 1;
        self.line("}".to_owned());
    }

    fn braced(&mut self, head: String, body: &Node) {
        self.open(head);
        self.statement(body);
        self.close();
    }

    fn function(&mut self, head: &str, parameters: &[Field], function: &Node) {
        let declare = |&(name, ty): &Field| format!("{} {name}", type_name(ty));
        self.open(format!(
            "{head}({})",
            parameters
                .iter()
                .map(declare)
                .collect::<Vec<_>>()
                .join(", ")
        ));
        for variable in function
            .variables()
            .iter()
            .filter(|variable| !parameters.contains(variable))
        {
            self.line(format!("{} = in.{};", declare(variable), variable.0));
        }
        self.statement(&function.children[0]);
        self.line(format!("return {};", bare(&function.children[1])));
        self.close();
    }

    fn statement(&mut self, node: &Node) {
        let parts = &node.children;
        let part = |index: usize| bare(&parts[index]);
        match node.op {
            Op::Block => parts.iter().for_each(|part| self.statement(part)),
            Op::If => {
                self.braced(format!("if ({})", part(0)), &parts[1]);
                if parts[2] != statement(Op::Block, []) {
                    self.braced("else".to_owned(), &parts[2]);
                }
            }
            Op::JumpIf(jump) => self.line(match jump {
                Jump::Break(level) => format!("if ({}) break loop{};", part(0), self.loops - level),
                Jump::Continue(level) => {
                    format!("if ({}) continue loop{};", part(0), self.loops - level)
                }
                Jump::Throw => format!("if ({}) throw new {}();", part(0), type_name(THROWN)),
            }),
            Op::ReturnIf => self.line(format!("if ({}) return {};", part(0), part(1))),
            Op::For | Op::DoWhile | Op::TwoEntries => self.counted_loop(node),
            Op::Switch => {
                self.open(format!("switch ((int) {})", expression(&parts[0])));
                for (key, case) in parts[1..].iter().enumerate() {
                    self.braced(
                        if key == parts.len() - 2 {
                            "default ->".into()
                        } else {
                            format!("case {key} ->")
                        },
                        case,
                    );
                }
                self.close();
            }
            Op::Try(class) => {
                self.braced("try".to_owned(), &parts[0]);
                self.braced(
                    format!("catch ({} e{})", type_name(class), self.indent),
                    &parts[1],
                );
            }
            Op::Synchronized => self.braced(format!("synchronized ({})", part(0)), &parts[1]),
            _ => self.line(bare(node) + ";"),
        }
    }

    /// Java has no jump into a loop, so a flag stands for one.
    fn counted_loop(&mut self, node: &Node) {
        let parts = &node.children;
        let [start, test, step] = [0, 1, 2].map(|index| bare(&parts[index]));
        self.loops += 1;
        let jumps = node
            .all()
            .iter()
            .any(|node| matches!(node.op, Op::JumpIf(Jump::Break(_) | Jump::Continue(_))));
        let label = if jumps {
            format!("loop{}: ", self.loops)
        } else {
            String::new()
        };
        if node.op == Op::For {
            self.braced(format!("{label}for ({start}; {test}; {step})"), &parts[3]);
        } else {
            let (flag, entry) = (
                format!("entering{}", self.loops),
                parts.get(5).map_or("true".to_owned(), bare),
            );
            self.line(start + ";");
            self.open(format!(
                "{label}for (boolean {flag} = {entry}; {flag} || {test}; {flag} = false, {step})"
            ));
            if node.op == Op::TwoEntries {
                self.braced(format!("if (!{flag})"), &parts[3]);
            }
            self.statement(parts.get(4).unwrap_or(&parts[3]));
            self.close();
        }
        self.loops -= 1;
    }
}

fn type_name(ty: &str) -> String {
    let primitives = [
        "Zboolean", "Bbyte", "Cchar", "Sshort", "Iint", "Jlong", "Ffloat", "Ddouble",
    ];
    match ty.split_at(1) {
        ("[", element) => type_name(element) + "[]",
        ("L", class) => class
            .trim_start_matches("java/lang/")
            .trim_end_matches(';')
            .to_owned(),
        _ => primitives
            .iter()
            .filter_map(|name| name.strip_prefix(ty))
            .collect(),
    }
}

/// An expression, in brackets unless it binds tightly.
fn expression(node: &Node) -> String {
    match node.op {
        Op::Element if node.children[0].ty == "[Z" => format!("({})", bare(node)),
        Op::Constant(_)
        | Op::Variable(_)
        | Op::Element
        | Op::Length
        | Op::Field(_)
        | Op::Static(_)
        | Op::Call(_) => bare(node),
        _ => format!("({})", bare(node)),
    }
}

fn bare(node: &Node) -> String {
    let parts = &node.children;
    let part = |index: usize| expression(&parts[index]);
    let list = |from: usize| {
        parts[from..]
            .iter()
            .map(bare)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let infix = |operator: &str| format!("{} {operator} {}", part(0), part(1));
    match node.op {
        Op::Constant(bits) => constant(node.ty, bits),
        Op::Variable(name) => name.to_owned(),
        Op::Binary(op) => {
            infix(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"][op as usize])
        }
        Op::Compare(how) => infix(["==", "!=", "<", ">=", ">", "<="][how as usize]),
        Op::Both => infix("&&"),
        Op::Either => infix("||"),
        Op::Negate => format!("-({})", bare(&parts[0])),
        Op::Convert(ty) => format!("({}) {}", type_name(ty), part(0)),
        Op::Cast(ty) => format!("(Cell) ({}) {}", type_name(ty), part(0)),
        Op::Select => format!("{} ? {} : {}", part(0), part(1), part(2)),
        Op::Element => format!(
            "{}[{}]{}",
            part(0),
            bare(&parts[1]),
            if parts[0].ty == "[Z" { " ? 1 : 0" } else { "" }
        ),
        Op::Length => part(0) + ".length",
        Op::Field((name, _)) => format!("{}.{name}", part(0)),
        Op::Static((name, _)) => format!("Input.{name}"),
        Op::Call(Callee {
            class: None, name, ..
        }) => format!("{name}({})", list(0)),
        Op::Call(Callee {
            dispatch,
            class: Some(class),
            name,
            ..
        }) => match dispatch {
            Dispatch::Static => format!("{}.{name}({})", type_name(class), list(0)),
            Dispatch::Virtual => format!("{}.{name}({})", part(0), list(1)),
            Dispatch::Interface => {
                format!("(({}) {}).{name}({})", type_name(class), part(0), list(1))
            }
        },
        Op::New(class) => format!("(Cell) new {}({})", type_name(class), list(0)),
        Op::NewArray => format!("new {}[{}]", type_name(&node.ty[1..]), list(0)),
        Op::Literal => format!("new int[] {{{}}}", list(0)),
        Op::InstanceOf(class) => format!("{} instanceof {}", part(0), type_name(class)),
        Op::SetVariable(name) => format!("{name} = {}", list(0)),
        Op::SetElement if parts[0].ty == "[Z" => {
            format!("{}[{}] = {} != 0", part(0), bare(&parts[1]), part(2))
        }
        Op::SetElement => format!("{}[{}] = {}", part(0), bare(&parts[1]), list(2)),
        Op::SetField((name, _)) => format!("{}.{name} = {}", part(0), list(1)),
        Op::SetStatic((name, _)) => format!("Input.{name} = {}", list(0)),
        op => unreachable!("{op:?} is a statement"),
    }
}

fn constant(ty: Ty, bits: i64) -> String {
    match ty {
        "F" => format!("{:?}f", f32::from_bits(bits as u32)).replace("NaNf", "Float.NaN"),
        "D" => format!("{:?}", f64::from_bits(bits as u64)).replace("NaN", "Double.NaN"),
        "J" => format!("{bits}L"),
        _ => bits.to_string(),
    }
}
