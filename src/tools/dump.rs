//! Showing code as text, at any stage from Dalvik to machine code.

use std::io::{self, Write};
use std::sync::Arc;

use dex_format::unit::{ClassDef, ClassIdx, CodeId, MethodDef, Unit};
use dex_format::{DexFile, text};
use dex_jit::{Report, Request, Speculation};
use dex_runtime::class::{resolve, verify};

use super::program::class_indices;
use super::{Notify, Program, Setup, stand_ins};
use crate::names::{self, MemberName};
use crate::suggestions::{self, Alternative};
use crate::{Error, Vm, lookup};

/// A form that code takes on its way to the processor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// The instructions as they are encoded.
    Dalvik,
    /// The register IR that the engines read.
    Ir,
    /// The baseline compiler's operations.
    Baseline,
    /// The optimiser's own form, after its optimisations.
    Ssa,
    /// What Cranelift is given.
    Clif,
    /// Machine code.
    Asm,
}

/// What could not be shown. The dump goes on past these.
#[derive(Default)]
pub struct Gaps {
    /// The classes that cannot be read.
    pub classes: usize,
    /// The methods that cannot be decoded or compiled.
    pub methods: usize,
}

/// Why a dump ended early.
#[derive(Debug, thiserror::Error)]
pub enum DumpError {
    /// What was asked for cannot be shown.
    #[error(transparent)]
    Refused(#[from] Error),
    /// The text cannot be written.
    #[error(transparent)]
    Output(#[from] io::Error),
}

/// Writes a class, a method with all its overloads or, given no name, the whole program. Given no
/// stage, it shows DEX as Dalvik and JVM class files as IR.
pub fn write(
    setup: &Setup,
    program: &Program,
    name: Option<&str>,
    stage: Option<Stage>,
    out: &mut dyn Write,
) -> Result<Gaps, DumpError> {
    let files = files(program)?;
    let selection = select(&files, name)?;
    let vm = match stage {
        Some(Stage::Baseline | Stage::Ssa | Stage::Clif | Stage::Asm) => {
            Some(setup.start(program)?)
        }
        _ => None,
    };
    let mut dumper = Dumper {
        stage,
        vm,
        member: selection.member,
        notify: setup.notify,
        gaps: Gaps::default(),
        out,
    };
    for (file, index) in selection.classes {
        dumper.class(file, index)?;
    }
    Ok(dumper.gaps)
}

/// A DEX file or a JVM class file.
struct CodeFile {
    unit: Arc<dyn Unit>,
    /// The same file, if it is DEX.
    dex: Option<Arc<DexFile>>,
}

fn files(program: &Program) -> Result<Vec<CodeFile>, Error> {
    let mut files = Vec::new();
    for source in &program.sources {
        // The DEX files come first among the units.
        for (position, unit) in source.units()?.into_iter().enumerate() {
            let dex = source.dex_files.get(position).cloned();
            files.push(CodeFile { unit, dex });
        }
    }
    Ok(files)
}

/// What to show. Nothing is linked to find it, so any class can be shown.
struct Selection<'a> {
    classes: Vec<(&'a CodeFile, ClassIdx)>,
    /// The methods to show of those classes, if not all.
    member: Option<MemberName>,
}

fn all_classes(files: &[CodeFile]) -> impl Iterator<Item = (&CodeFile, ClassIdx)> {
    files
        .iter()
        .flat_map(|file| class_indices(&*file.unit).map(move |index| (file, index)))
}

fn find_class<'a>(files: &'a [CodeFile], descriptor: &str) -> Option<(&'a CodeFile, ClassIdx)> {
    for name in names::nestings(descriptor) {
        for file in files {
            if let Some(index) = file.unit.find_class(&name) {
                return Some((file, index));
            }
        }
    }
    None
}

fn select<'a>(files: &'a [CodeFile], name: Option<&str>) -> Result<Selection<'a>, Error> {
    let Some(name) = name else {
        return Ok(Selection {
            classes: all_classes(files).collect(),
            member: None,
        });
    };
    let mut missing_class = names::descriptor(name);
    if let Some(class) = find_class(files, &missing_class) {
        return Ok(Selection {
            classes: vec![class],
            member: None,
        });
    }
    if let Ok(member) = MemberName::parse(name) {
        if let Some((file, index)) = find_class(files, &member.class) {
            check_member(&*file.unit, index, &member)?;
            return Ok(Selection {
                classes: vec![(file, index)],
                member: Some(member),
            });
        }
        // By Java's custom, a last part in capitals was meant as a class.
        if !member.name.starts_with(char::is_uppercase) {
            missing_class = member.class;
        }
    }
    let defined = all_classes(files).flat_map(|(file, index)| file.unit.class_descriptor(index));
    Err(Error::Lookup(suggestions::no_class(
        &missing_class,
        defined,
    )))
}

fn check_member(unit: &dyn Unit, index: ClassIdx, member: &MemberName) -> Result<(), Error> {
    let class = unit
        .class(index)
        .map_err(|error| Error::Input(error.to_string()))?;
    let mut alternatives = Vec::new();
    for method in &class.methods {
        if member.matches(method.name, method.signature) {
            return Ok(());
        }
        let full_name = text::method_name(class.descriptor, method.name, method.signature);
        alternatives.push(Alternative {
            name: method.name,
            full_name: full_name.to_string(),
            is_inherited: false,
        });
    }
    let message = suggestions::no_method(class.descriptor, &member.name, alternatives);
    Err(Error::Lookup(message))
}

/// The text of a method's code, or why there is none.
type CodeText = Result<String, String>;

struct Dumper<'a> {
    stage: Option<Stage>,
    /// There is one if the stage is one of the compiler's.
    vm: Option<Vm>,
    member: Option<MemberName>,
    notify: Notify,
    gaps: Gaps,
    out: &'a mut dyn Write,
}

impl Dumper<'_> {
    fn class(&mut self, file: &CodeFile, index: ClassIdx) -> Result<(), DumpError> {
        let unit = &*file.unit;
        let class = match unit.class(index) {
            Ok(class) => class,
            Err(error) => {
                let name = unit.class_descriptor(index).unwrap_or("a class");
                (self.notify)(&format!("cannot read {name}: {error}"));
                self.gaps.classes += 1;
                return Ok(());
            }
        };
        if self.member.is_none() {
            writeln!(self.out, "{}", text::class_header(unit, index, &class))?;
        }
        for (nth, method) in class.methods.iter().enumerate() {
            if let Some(member) = &self.member
                && !member.matches(method.name, method.signature)
            {
                continue;
            }
            let header = text::method_header(unit, index, &class, nth);
            write!(self.out, "{header}")?;
            match self.body(file, &class, method)? {
                Ok(code) => writeln!(self.out, "{code}")?,
                Err(why) => {
                    self.gaps.methods += 1;
                    writeln!(self.out, "  <{}>\n", text::escape(&why))?;
                }
            }
        }
        Ok(())
    }

    fn body(
        &mut self,
        file: &CodeFile,
        class: &ClassDef,
        method: &MethodDef,
    ) -> Result<CodeText, Error> {
        let Some(id) = method.code else {
            return Ok(Ok(String::new()));
        };
        if let Some(vm) = &mut self.vm
            && let Some(stage) = self.stage
        {
            return Ok(compiled(vm, class, method, stage, self.notify));
        }
        match (self.stage, &file.dex) {
            (None | Some(Stage::Dalvik), Some(dex)) => Ok(Ok(text::dalvik(dex, id).to_string())),
            (Some(Stage::Dalvik), None) => Err(Error::Input(
                "a JVM class file has no Dalvik code; use --as ir".into(),
            )),
            _ => Ok(register_ir(&*file.unit, id)),
        }
    }
}

fn register_ir(unit: &dyn Unit, id: CodeId) -> CodeText {
    let code = unit.code(id).map_err(|error| error.to_string())?;
    Ok(text::ir(unit, &code).to_string())
}

/// A method at a stage of the compiler. Its class is linked, but none of the application's code
/// runs.
fn compiled(
    vm: &mut Vm,
    class: &ClassDef,
    method: &MethodDef,
    stage: Stage,
    notify: Notify,
) -> CodeText {
    let prepared = vm.enter(|thread| {
        stand_ins::complete(thread, class.descriptor, notify);
        let linked = lookup::class(thread, class.descriptor)?;
        match linked.declared_method(method.name, method.signature) {
            Some(method) if method.has_code() => {
                verify::body(thread, method)?;
                resolve::ahead(thread, method);
                Ok(method)
            }
            _ => Err(Error::Lookup("the library's class of this name hides it".into()).into()),
        }
    });
    let method = prepared.map_err(|error| error.to_string())?;
    if stage == Stage::Baseline {
        // It reads the heap, so it runs as a Java thread.
        let tiers = vm.tiers.clone();
        let listing = vm.enter(|_| Ok(tiers.baseline_listing(method)));
        let listing = listing.map_err(|error| error.to_string())?;
        return listing.map_err(|why| format!("it is not compiled: {why}"));
    }
    let request = Request {
        method,
        loop_header: None,
        speculation: Speculation::Unprofiled,
        attempt: 0,
    };
    // The compiler fills in only the parts of a report that start as `Some`.
    let wanted = |part: Stage| (part == stage).then(String::new);
    let report = Report {
        ssa: wanted(Stage::Ssa),
        clif: wanted(Stage::Clif),
        asm: wanted(Stage::Asm),
        ..Report::default()
    };
    let compiled = vm.tiers.compile_aside(request, report);
    let (_, report) = compiled.map_err(|why| format!("it is not compiled: {why}"))?;
    let listing = report
        .ssa
        .or(report.clif)
        .or(report.asm)
        .unwrap_or_default();
    Ok(format!("{}\n", listing.trim_end()))
}
