//! The natives through which the `Context` reads the application's APK.

use std::sync::Arc;

use dex_format::apk::{Content, Device, Package, ResourceTable, XmlDocument, XmlEvent};

use super::results::{self, NULL};
use super::{Args, Methods, NativeTable};
use crate::class::load;
use crate::execution::throw;
use crate::host::FileAccess;
use crate::object::{arrays, strings};
use crate::{Basic, JResult, Thread, Thrown, Value};

pub(super) const NATIVES: NativeTable = &[("jdk/internal/android/Apk", APK)];

const APK: Methods = &[
    ("path", |t, _| {
        results::string(t, package(t).base().map_err(unreadable(t))?.name())
    }),
    ("read", read),
    ("names", names),
    ("xmlEvents", xml_events),
    ("xmlStrings", xml_strings),
    ("resource", resource),
    ("resourceString", resource_string),
    ("resourceName", resource_name),
    ("resourceId", resource_id),
    ("certificates", certificates),
    ("grantedFolder", granted_folder),
];

/// The numbers that `XmlPullParser` gives its events.
const START_TAG: i32 = 2;
const END_TAG: i32 = 3;
const TEXT: i32 = 4;

/// The resource id of `android:targetSdkVersion`.
const TARGET_SDK: u32 = 0x0101_0270;
/// The kind of a typed value that is a decimal number.
const DECIMAL: u8 = 0x10;

/// The application, and how many archives it was chosen from. A loader's archives only grow.
pub(crate) struct ChosenPackage {
    archive_count: usize,
    package: Arc<Package>,
}

fn package(t: &Thread) -> Arc<Package> {
    let loader = t.vm.system_loader();
    let archives = loader.map(|loader| loader.archives()).unwrap_or_default();
    let mut chosen = t.vm.host.package.lock();
    chosen.take_if(|chosen| chosen.archive_count != archives.len());
    let chosen = chosen.get_or_insert_with(|| ChosenPackage {
        archive_count: archives.len(),
        package: Arc::new(Package::among(&archives)),
    });
    chosen.package.clone()
}

/// The `targetSdkVersion` of the manifest, if there is one that can be read and it is a number.
pub(crate) fn manifest_target_sdk(t: &Thread) -> Option<i32> {
    let manifest = package(t).xml("AndroidManifest.xml").ok()??;
    for event in &manifest.events {
        if let XmlEvent::Start { attributes, .. } = event
            && let Some(found) = attributes
                .iter()
                .find(|attribute| attribute.id == TARGET_SDK)
        {
            return (found.value.kind == DECIMAL).then_some(found.value.data.cast_signed());
        }
    }
    None
}

fn unreadable(t: &Thread) -> impl Fn(dex_format::Error) -> Thrown {
    |error| {
        throw::new(
            t,
            "jdk/internal/android/NotSuppliedError",
            error.to_string(),
        )
    }
}

fn ints(t: &Thread, numbers: &[i32]) -> JResult<Value> {
    arrays::from_slice(t, Basic::Int, numbers).map(Value::from)
}

fn read(t: &Thread, args: Args) -> JResult<Value> {
    let path = args.text(t, 0)?;
    match package(t).read(&path).map_err(unreadable(t))? {
        Some(bytes) => results::bytes(t, (*bytes).as_ref()),
        None => Ok(NULL),
    }
}

fn names(t: &Thread, args: Args) -> JResult<Value> {
    let prefix = args.text(t, 0)?;
    let package = package(t);
    let below = package
        .names()
        .filter_map(|name| name.strip_prefix(&prefix));
    results::strings(t, &below.collect::<Vec<_>>())
}

fn xml(t: &Thread, args: Args) -> JResult<Option<XmlDocument>> {
    package(t).xml(&args.text(t, 0)?).map_err(unreadable(t))
}

/// The layout is described at `Apk.xmlEvents`.
fn xml_events(t: &Thread, args: Args) -> JResult<Value> {
    let Some(document) = xml(t, args)? else {
        return Ok(NULL);
    };
    let text = |position: Option<u32>| position.map_or(-1, u32::cast_signed);
    let mut codes = Vec::new();
    for event in document.events {
        match event {
            XmlEvent::Start {
                line,
                namespace,
                name,
                attributes,
            } => {
                codes.extend([START_TAG, line as i32, text(namespace), text(name)]);
                codes.push(attributes.len() as i32);
                for attribute in attributes {
                    codes.extend([text(attribute.namespace), text(attribute.name)]);
                    codes.extend([attribute.id as i32, text(attribute.raw)]);
                    codes.extend([attribute.value.kind.into(), attribute.value.data as i32]);
                }
            }
            XmlEvent::Text(position) => codes.extend([TEXT, text(position)]),
            XmlEvent::End => codes.push(END_TAG),
        }
    }
    ints(t, &codes)
}

fn xml_strings(t: &Thread, args: Args) -> JResult<Value> {
    let Some(document) = xml(t, args)? else {
        return Ok(NULL);
    };
    let new_string = |units: &Vec<u16>| strings::from_utf16(t, units);
    arrays::of_objects(t, t.vm.known().string, &document.strings, new_string).map(Value::from)
}

/// The layout is described at `Apk.resource`.
fn resource(t: &Thread, args: Args) -> JResult<Value> {
    let device = Device {
        language: args.text(t, 1)?,
        region: args.text(t, 2)?,
        sdk: args.int(3) as u16,
        density: args.int(4) as u16,
    };
    let package = package(t);
    let tables = package.tables().map_err(unreadable(t))?;
    let chosen = ResourceTable::choose(tables, args.int(0) as u32, &device);
    let Some(resource) = chosen.map_err(unreadable(t))? else {
        return Ok(NULL);
    };
    let is_bag = matches!(resource.content, Content::Bag(_));
    let items = match resource.content {
        Content::Single(value) => vec![(0, value)],
        Content::Bag(items) => items,
    };
    let mut codes = vec![resource.table as i32];
    codes.extend([resource.has_alternatives, is_bag].map(i32::from));
    for (key, value) in items {
        codes.extend([key as i32, value.kind.into(), value.data as i32]);
    }
    ints(t, &codes)
}

fn resource_string(t: &Thread, args: Args) -> JResult<Value> {
    let package = package(t);
    let tables = package.tables().map_err(unreadable(t))?;
    let Some(table) = tables.get(args.int(0) as usize) else {
        return Ok(NULL);
    };
    let units = table.string(args.int(1) as u32).map_err(unreadable(t))?;
    strings::from_utf16(t, &units).map(Value::from)
}

fn resource_name(t: &Thread, args: Args) -> JResult<Value> {
    for table in package(t).tables().map_err(unreadable(t))? {
        if let Some(parts) = table.name(args.int(0) as u32).map_err(unreadable(t))? {
            return results::strings(t, &parts);
        }
    }
    Ok(NULL)
}

fn resource_id(t: &Thread, args: Args) -> JResult<Value> {
    let package_name = args.text(t, 0)?;
    let type_name = args.text(t, 1)?;
    let name = args.text(t, 2)?;
    let package = package(t);
    let mut tables = package.tables().map_err(unreadable(t))?.iter();
    let id = tables.find_map(|table| table.id(&package_name, &type_name, &name));
    Ok(id.unwrap_or(0).cast_signed().into())
}

fn certificates(t: &Thread, args: Args) -> JResult<Value> {
    let found = package(t).certificates(args.int(0) as u32);
    let found = found.map_err(unreadable(t))?;
    let wanted = if args.boolean(1) {
        found.history
    } else {
        found.signers
    };
    let byte_array = load::class(t, t.vm.boot_loader(), "[B")?;
    let new_array = |bytes: &Vec<u8>| arrays::from_slice(t, Basic::Byte, bytes);
    arrays::of_objects(t, byte_array, &wanted, new_array).map(Value::from)
}

fn granted_folder(t: &Thread, _: Args) -> JResult<Value> {
    if let FileAccess::Below(folders) = &t.vm.config.files
        && let Some(first) = folders.first()
        && let Ok(folder) = first.canonicalize()
    {
        return results::string(t, &folder.to_string_lossy());
    }
    Ok(NULL)
}
