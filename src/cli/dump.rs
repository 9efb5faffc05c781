//! `dexlift dump`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueEnum;
use dex_format::unit::{ClassDef, ClassIdx, MethodDef, Unit};
use dex_format::{DexFile, text};

use super::options::{self, Library};
use super::output::{Outcome, Stop, note, status};
use crate::names::{self, MemberName};
use crate::tiering::Stage;
use crate::{Vm, lookup};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Form {
    /// The instructions as they are encoded
    Dalvik,
    /// The register IR that both engines read
    Ir,
    /// The compiler's own form, after its optimisations
    Ssa,
    /// What Cranelift is given
    Clif,
    /// Machine code
    Asm,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift dump app.apk | grep '^.method'
  dexlift dump app.apk com.example.Strings
  dexlift dump app.apk com.example.Strings.decode --as asm")]
pub(super) struct Dump {
    /// A DEX file, an APK, a bundle, a JAR or a folder
    file: PathBuf,
    /// A method, with all its overloads, or a class [default: everything]
    method: Option<String>,
    /// The stage to show [default: dalvik, or ir for JVM class files]
    #[arg(long = "as", value_enum, value_name = "STAGE")]
    form: Option<Form>,
    #[command(flatten)]
    library: Library,
}

/// A class to show: the position of its unit, and its own.
type Chosen = (usize, ClassIdx);

impl Dump {
    pub fn execute(self) -> Outcome {
        let sources = options::open([&self.file])?;
        let (units, dex_files) = (sources[0].units()?, &sources[0].dex_files);
        let (classes, member) = self.choose(&units)?;
        let stage = self.form.and_then(|form| match form {
            Form::Dalvik | Form::Ir => None,
            Form::Ssa => Some(Stage::Ssa),
            Form::Clif => Some(Stage::Clif),
            Form::Asm => Some(Stage::Asm),
        });
        let mut compiler = stage
            .map(|stage| Ok::<_, Stop>((self.library.builder().build()?, stage)))
            .transpose()?;
        compiler
            .iter_mut()
            .try_for_each(|(vm, _)| vm.attach(&sources))?;

        let (mut out, mut status) = (
            BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            status::SUCCESS,
        );
        for (position, index) in classes {
            // The DEX files come first among the units.
            let (unit, dex_file) = (&*units[position], dex_files.get(position));
            let class = match unit.class(index) {
                Ok(class) => class,
                Err(error) => {
                    note(format_args!(
                        "cannot read {}: {error}",
                        unit.class_descriptor(index).unwrap_or("a class")
                    ));
                    status = status::USAGE;
                    continue;
                }
            };
            if member.is_none() {
                writeln!(out, "{}", text::class_header(unit, index, &class))?;
            }
            let is_wanted = |method: &MethodDef| {
                member
                    .as_ref()
                    .is_none_or(|it| it.matches(method.name, method.signature))
            };
            for (nth, method) in class
                .methods
                .iter()
                .enumerate()
                .filter(|(_, method)| is_wanted(method))
            {
                write!(out, "{}", text::method_header(unit, index, &class, nth))?;
                let body = match &mut compiler {
                    _ if method.code.is_none() => Ok(String::new()),
                    Some((vm, stage)) => compiled(vm, &class, method, *stage),
                    None => self.bytecode(unit, dex_file, method)?,
                };
                status = status.max(if body.is_ok() {
                    status::SUCCESS
                } else {
                    status::FAILURE
                });
                writeln!(
                    out,
                    "{}",
                    body.unwrap_or_else(|why| format!("  <{}>\n", text::escape(&why)))
                )?;
            }
        }
        out.flush()?;
        Ok(status)
    }

    /// The classes to show, and the methods to show of them if not all. Nothing is linked, so any
    /// class can be shown.
    fn choose(&self, units: &[Arc<dyn Unit>]) -> Result<(Vec<Chosen>, Option<MemberName>), Stop> {
        let all = || {
            units.iter().enumerate().flat_map(|(at, unit)| {
                (0..unit.sizes().classes).map(move |index| (at, ClassIdx(index)))
            })
        };
        let Some(wanted) = &self.method else {
            return Ok((all().collect(), None));
        };
        let find = |descriptor: &str| {
            let in_units = |name: String| {
                units
                    .iter()
                    .enumerate()
                    .find_map(|(at, unit)| Some((at, unit.find_class(&name)?)))
            };
            names::nestings(descriptor).find_map(in_units)
        };
        let as_class = names::descriptor(wanted);
        if let Some(class) = find(&as_class) {
            return Ok((vec![class], None));
        }
        let member = MemberName::parse(wanted).ok();
        let Some((member, (at, index))) = member
            .as_ref()
            .and_then(|member| Some((member, find(&member.class)?)))
        else {
            // By Java's custom, a last part in capitals was meant as a class.
            let member = member.filter(|member| !member.name.starts_with(char::is_uppercase));
            let defined = all().filter_map(|(at, index)| units[at].class_descriptor(index).ok());
            return Err(Stop::usage(lookup::no_class(
                &member.map_or(as_class, |member| member.class),
                defined,
            )));
        };
        let class = units[at].class(index).map_err(Stop::usage)?;
        if !class
            .methods
            .iter()
            .any(|method| member.matches(method.name, method.signature))
        {
            let listed = class.methods.iter().map(|it| {
                (
                    it.name,
                    text::method_name(class.descriptor, it.name, it.signature).to_string(),
                    true,
                )
            });
            return Err(Stop::usage(lookup::no_method(
                class.descriptor,
                &member.name,
                listed,
            )));
        }
        Ok((vec![(at, index)], Some(member.clone())))
    }

    /// A method as Dalvik or IR, or why it cannot be decoded.
    fn bytecode(
        &self,
        unit: &dyn Unit,
        dex_file: Option<&Arc<DexFile>>,
        method: &MethodDef,
    ) -> Result<Result<String, String>, Stop> {
        let Some(id) = method.code else {
            return Ok(Ok(String::new()));
        };
        match (self.form, dex_file) {
            (None | Some(Form::Dalvik), Some(file)) => Ok(Ok(text::dalvik(file, id).to_string())),
            (Some(Form::Dalvik), None) => Err(Stop::usage(
                "a JVM class file has no Dalvik code; use --as ir",
            )),
            _ => Ok(unit
                .code(id)
                .map(|code| text::ir(unit, &code).to_string())
                .map_err(|error| error.to_string())),
        }
    }
}

/// A method at a stage of the compiler. Its class is linked, but none of the application's code
/// runs.
fn compiled(
    vm: &mut Vm,
    class: &ClassDef,
    method: &MethodDef,
    stage: Stage,
) -> Result<String, String> {
    let tiers = vm.tiers.clone();
    let shown = vm.enter(|thread| {
        super::stand_ins::complete(thread, class.descriptor);
        let linked =
            lookup::class(thread, class.descriptor)?.declared_method(method.name, method.signature);
        let Some(method) = linked.filter(|method| method.has_code()) else {
            return Ok(Err("the library's class of this name hides it".into()));
        };
        thread.body(method)?;
        Ok(tiers.dump(thread, method, stage))
    });
    shown
        .map_err(|error| error.to_string())?
        .map(|text| format!("{}\n", text.trim_end()))
}
