//! Prints a generated program as the Java that it stands for.

use dex_format::descriptor::pretty;

use crate::library::THROWN;
use crate::names::THIS;
use crate::program::{Function, Program};
use crate::tree::*;

pub fn source(program: &Program) -> String {
    let name = program.class_name();
    let superclass = type_name(program.manner.superclass());
    let seed = program.seed as i64;
    let needs = program.needs.arguments().map(|it| it.to_string());
    let needs = needs.join(", ");

    let mut printer = JavaPrinter::default();
    printer.open(&format!("public final class {name} extends {superclass}"));
    printer.line(&format!("public {name}() {{ super({seed}L, {needs}); }}"));
    for function in &program.functions {
        printer.text.push('\n');
        printer.function(function);
    }
    printer.close();
    printer.text
}

#[derive(Default)]
struct JavaPrinter {
    text: String,
    indent: usize,
    loops: usize,
}

impl JavaPrinter {
    fn line(&mut self, line: &str) {
        self.text += &"    ".repeat(self.indent);
        self.text += line;
        self.text.push('\n');
    }

    fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.indent += 1;
    }

    fn close(&mut self) {
        self.indent -= 1;
        self.line("}");
    }

    fn braced(&mut self, head: &str, body: &Node) {
        self.open(head);
        self.statement(body);
        self.close();
    }

    fn function(&mut self, function: &Function) {
        let callee = &function.signature.callee;
        let parameters = function.signature.parameters;
        let declared = parameters.iter().filter(|&&parameter| parameter != THIS);
        let declared: Vec<String> = declared.map(declaration).collect();
        let modifier = match callee.dispatch {
            Dispatch::Static => "static ",
            _ => "",
        };
        let result = type_name(callee.result);
        let name = callee.name;
        self.open(&format!(
            "{modifier}{result} {name}({})",
            declared.join(", ")
        ));
        for variable in function.root.variables() {
            if !parameters.contains(&variable) {
                self.line(&format!(
                    "{} = in.{};",
                    declaration(&variable),
                    variable.name
                ));
            }
        }
        self.statement(&function.root.children[0]);
        self.line(&format!("return {};", bare(&function.root.children[1])));
        self.close();
    }

    fn statement(&mut self, node: &Node) {
        let parts = &node.children;
        let part = |index: usize| bare(&parts[index]);
        match node.op {
            Op::Block => {
                for part in parts {
                    self.statement(part);
                }
            }
            Op::If => {
                self.braced(&format!("if ({})", part(0)), &parts[1]);
                if !parts[2].is_empty_block() {
                    self.braced("else", &parts[2]);
                }
            }
            Op::JumpIf(jump) => {
                let jump = match jump {
                    Jump::Break(level) => format!("break loop{}", self.loops - level),
                    Jump::Continue(level) => format!("continue loop{}", self.loops - level),
                    Jump::Throw => format!("throw new {}()", type_name(THROWN)),
                };
                self.line(&format!("if ({}) {jump};", part(0)));
            }
            Op::ReturnIf => self.line(&format!("if ({}) return {};", part(0), part(1))),
            Op::For | Op::DoWhile | Op::TwoEntries => self.counted_loop(node),
            Op::Tangle => self.tangle(parts),
            Op::Switch => self.switch(parts),
            Op::Try(class) => {
                self.braced("try", &parts[0]);
                let caught = format!("catch ({} e{})", type_name(class), self.indent);
                self.braced(&caught, &parts[1]);
            }
            Op::Synchronized => self.braced(&format!("synchronized ({})", part(0)), &parts[1]),
            _ => self.line(&format!("{};", bare(node))),
        }
    }

    fn switch(&mut self, parts: &[Node]) {
        let [key, cases @ .., default] = parts else {
            unreachable!("a switch has a key and a default");
        };
        self.open(&format!("switch ((int) {})", operand(key)));
        for (value, case) in cases.iter().enumerate() {
            self.braced(&format!("case {value} ->"), case);
        }
        self.braced("default ->", default);
        self.close();
    }

    /// Java has no jump into a loop, so a flag stands for one.
    fn counted_loop(&mut self, node: &Node) {
        let parts = &node.children;
        let [start, test, step] = [0, 1, 2].map(|index| bare(&parts[index]));
        self.loops += 1;
        let leaves = |it: &&Node| matches!(it.op, Op::JumpIf(Jump::Break(_) | Jump::Continue(_)));
        let label = match node.all().iter().any(leaves) {
            true => format!("loop{}: ", self.loops),
            false => String::new(),
        };
        if node.op == Op::For {
            self.braced(&format!("{label}for ({start}; {test}; {step})"), &parts[3]);
        } else {
            let flag = format!("entering{}", self.loops);
            let enters = parts.get(5).map_or("true".to_owned(), bare);
            self.line(&format!("{start};"));
            let head = format!("boolean {flag} = {enters}; {flag} || {test}; {flag} = false");
            self.open(&format!("{label}for ({head}, {step})"));
            if node.op == Op::TwoEntries {
                self.braced(&format!("if (!{flag})"), &parts[3]);
                self.statement(&parts[4]);
            } else {
                self.statement(&parts[3]);
            }
            self.close();
        }
        self.loops -= 1;
    }

    /// Java has no `goto`, so a variable holds the number of the next knot.
    fn tangle(&mut self, parts: &[Node]) {
        let [starts_at_second, burn, is_spent, knots @ ..] = parts else {
            unreachable!("a tangle has three parts before its knots");
        };
        let start = format!("int knot = {} ? 1 : 0", operand(starts_at_second));
        self.open(&format!("for ({start}; knot < {}; )", knots.len()));
        self.statement(burn);
        self.line(&format!("if ({}) break;", bare(is_spent)));
        self.open("switch (knot)");
        for (position, knot) in knots.iter().enumerate() {
            let Op::Knot { if_true, if_false } = knot.op else {
                unreachable!("a tangle holds only knots");
            };
            self.open(&format!("case {position} ->"));
            self.statement(&knot.children[0]);
            let condition = operand(&knot.children[1]);
            self.line(&format!("knot = {condition} ? {if_true} : {if_false};"));
            self.close();
        }
        self.close();
        self.close();
    }
}

fn declaration(variable: &Variable) -> String {
    format!("{} {}", type_name(variable.ty), variable.name)
}

fn type_name(ty: &str) -> String {
    let name = pretty(ty);
    match name.strip_prefix("java.lang.") {
        Some(simple) if !simple.contains('.') => simple.to_owned(),
        _ => name,
    }
}

/// Whether Java gives a `boolean` where the tree has an `int`.
fn is_boolean(node: &Node) -> bool {
    match node.op {
        Op::Element => node.children[0].ty == "[Z",
        Op::Call(callee) => callee.result == "Z",
        _ => false,
    }
}

/// An expression, in brackets unless it binds tightly.
fn operand(node: &Node) -> String {
    use Op::*;
    let is_primary = matches!(
        node.op,
        Constant(_) | Class(_) | Variable(_) | Element | Length | Field(_) | Static(_) | Call(_)
    );
    if is_primary && !is_boolean(node) {
        bare(node)
    } else {
        format!("({})", bare(node))
    }
}

fn list(nodes: &[Node]) -> String {
    Vec::from_iter(nodes.iter().map(bare)).join(", ")
}

/// An expression, or a statement of one line.
fn bare(node: &Node) -> String {
    const OPERATORS: [&str; 11] = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"];
    const COMPARISONS: [&str; 6] = ["==", "!=", "<", ">=", ">", "<="];
    let parts = &node.children;
    let part = |index: usize| operand(&parts[index]);
    let whole = |index: usize| bare(&parts[index]);
    let infix = |operator: &str| format!("{} {operator} {}", part(0), part(1));
    let text = match node.op {
        Op::Constant(bits) => constant(node.ty, bits),
        Op::Class(class) => format!("{}.class", type_name(class)),
        Op::Variable(variable) => variable.name.to_owned(),
        Op::Binary(op) => infix(OPERATORS[op as usize]),
        Op::Compare(how) => infix(COMPARISONS[how as usize]),
        Op::Both => infix("&&"),
        Op::Either => infix("||"),
        Op::Negate => format!("-({})", whole(0)),
        Op::Convert(ty) => format!("({}) {}", type_name(ty), part(0)),
        Op::Cast | Op::Upcast => format!("({}) {}", type_name(node.ty), part(0)),
        Op::Select => format!("{} ? {} : {}", part(0), part(1), part(2)),
        Op::Element => format!("{}[{}]", part(0), whole(1)),
        Op::Length => format!("{}.length", part(0)),
        Op::Field(field) => format!("{}.{}", part(0), field.name),
        Op::Static(field) => format!("Input.{}", field.name),
        Op::Call(callee) => invocation(callee, parts),
        Op::New => format!("new {}({})", type_name(node.ty), list(parts)),
        Op::NewArray => format!("new {}[{}]", type_name(element_type(node.ty)), whole(0)),
        Op::Literal => format!("new int[] {{{}}}", list(parts)),
        Op::InstanceOf(class) => format!("{} instanceof {}", part(0), type_name(class)),
        Op::SetVariable(variable) => format!("{} = {}", variable.name, whole(0)),
        Op::SetElement if parts[0].ty == "[Z" => {
            format!("{}[{}] = {} != 0", part(0), whole(1), part(2))
        }
        Op::SetElement => format!("{}[{}] = {}", part(0), whole(1), whole(2)),
        Op::SetField(field) => format!("{}.{} = {}", part(0), field.name, whole(1)),
        Op::SetStatic(field) => format!("Input.{} = {}", field.name, whole(0)),
        op => unreachable!("{op:?} is not an expression"),
    };
    if is_boolean(node) {
        format!("{text} ? 1 : 0")
    } else {
        text
    }
}

fn invocation(callee: &Callee, parts: &[Node]) -> String {
    let name = callee.name;
    match (callee.dispatch, callee.class) {
        (Dispatch::Static, OWN_CLASS) => format!("{name}({})", list(parts)),
        (Dispatch::Static, class) => format!("{}.{name}({})", type_name(class), list(parts)),
        _ => format!("{}.{name}({})", operand(&parts[0]), list(&parts[1..])),
    }
}

fn constant(ty: Ty, bits: i64) -> String {
    match ty {
        "I" => bits.to_string(),
        "J" => format!("{bits}L"),
        "F" => format!("{:?}f", f32::from_bits(bits as u32)).replace("NaNf", "Float.NaN"),
        "D" => format!("{:?}", f64::from_bits(bits as u64)).replace("NaN", "Double.NaN"),
        _ => "null".to_owned(),
    }
}
