//! The certificates of an APK's signers, by the newest scheme that it uses. No signature is
//! checked.

use super::pkcs7;
use crate::cursor::ByteCursor;
use crate::input::Archive;
use crate::{Error, Result, bail, limits};

const END_OF_DIRECTORY: &[u8] = b"PK\x05\x06";
const END_OF_DIRECTORY_BYTES: usize = 22;
const BLOCK_MAGIC: &[u8] = b"APK Sig Block 42";
/// The block ends with its size and the magic.
const BLOCK_FOOTER_BYTES: usize = 24;
/// The attribute of a signer that lists the certificates which it has replaced.
const LINEAGE: u32 = 0x3ba0_6f8c;

struct Scheme {
    id: u32,
    /// The first API level that reads it.
    since: u32,
    /// Whether each signer is for a range of API levels.
    has_levels: bool,
}

/// Versions 3.1, 3 and 2.
const SCHEMES: [Scheme; 3] = [
    Scheme {
        id: 0x1b93_ad61,
        since: 33,
        has_levels: true,
    },
    Scheme {
        id: 0xf053_68c0,
        since: 28,
        has_levels: true,
    },
    Scheme {
        id: 0x7109_871a,
        since: 24,
        has_levels: false,
    },
];

/// X.509 certificates, encoded.
#[derive(Default)]
pub struct Certificates {
    /// One for each signer; at least one.
    pub signers: Vec<Vec<u8>>,
    /// If the key has been rotated, all that the application has had, the oldest first.
    pub history: Vec<Vec<u8>>,
}

impl Certificates {
    /// Those that a device of this API level reads.
    ///
    /// # Errors
    ///
    /// If the APK is not signed, or its signature is damaged.
    pub fn of(apk: &Archive, sdk: u32) -> Result<Certificates> {
        let damaged = |error| Error::new(format!("the APK's signature is damaged: {error}"));
        let mut found = Certificates::default();
        if let Some(pairs) = signing_block(apk.bytes()) {
            for scheme in SCHEMES.iter().filter(|scheme| scheme.since <= sdk) {
                if found.signers.is_empty() {
                    found.add_scheme(pairs, scheme, sdk).map_err(damaged)?;
                }
            }
        }
        if found.signers.is_empty() {
            found.add_jar_signers(apk).map_err(damaged)?;
        }
        if found.signers.is_empty() {
            bail!("the code needs the app's certificate, and the APK is not signed");
        }
        Ok(found)
    }

    /// The signer's certificate in one of the signature blocks under `META-INF`.
    ///
    /// # Errors
    ///
    /// If the block is damaged.
    pub fn of_jar_signature(block: &[u8]) -> Result<Vec<u8>> {
        pkcs7::signer(block).map(<[u8]>::to_vec)
    }

    fn add_scheme(&mut self, pairs: &[u8], scheme: &Scheme, sdk: u32) -> Result<()> {
        let Some(mut value) = value_of(pairs, scheme.id)? else {
            return Ok(());
        };
        let mut signers = part(&mut value)?;
        while !signers.rest().is_empty() {
            let mut signed = part(&mut part(&mut signers)?)?;
            let _digests = part(&mut signed)?;
            let certificate = part(&mut part(&mut signed)?)?;
            if scheme.has_levels {
                let levels = signed.u32()?..=signed.u32()?;
                if !levels.contains(&sdk) {
                    continue;
                }
                self.add_history(part(&mut signed)?)?;
            }
            self.signers.push(certificate.rest().to_vec());
        }
        Ok(())
    }

    fn add_history(&mut self, mut attributes: ByteCursor) -> Result<()> {
        while !attributes.rest().is_empty() {
            let mut attribute = part(&mut attributes)?;
            if attribute.u32()? != LINEAGE {
                continue;
            }
            let _version = attribute.u32()?;
            while !attribute.rest().is_empty() {
                let mut signed = part(&mut part(&mut attribute)?)?;
                self.history.push(part(&mut signed)?.rest().to_vec());
            }
        }
        Ok(())
    }

    /// Version 1 is the signature of a jar.
    fn add_jar_signers(&mut self, apk: &Archive) -> Result<()> {
        for name in apk.names().filter(|name| name.starts_with("META-INF/")) {
            let Some((stem, "RSA" | "DSA" | "EC")) = name.rsplit_once('.') else {
                continue;
            };
            if !apk.contains(&format!("{stem}.SF")) {
                continue;
            }
            if self.signers.len() == limits::JAR_SIGNERS {
                bail!("it passes the limit of {} signers", limits::JAR_SIGNERS);
            }
            if let Some(block) = apk.read(name)? {
                let signer = Certificates::of_jar_signature((*block).as_ref())?;
                self.signers.push(signer);
            }
        }
        Ok(())
    }
}

/// The pairs of the APK Signing Block, which lies just before the archive's directory.
fn signing_block(file: &[u8]) -> Option<&[u8]> {
    let last = file.len().checked_sub(END_OF_DIRECTORY_BYTES)?;
    let ends_file = |&at: &usize| {
        let comment_length = ByteCursor::new(file, at + 20).u16();
        file[at..].starts_with(END_OF_DIRECTORY) && comment_length == Ok((last - at) as u16)
    };
    let record = (last.saturating_sub(0xffff)..=last).rfind(ends_file)?;
    let directory = ByteCursor::new(file, record + 16).u32().ok()? as usize;
    if !file.get(..directory)?.ends_with(BLOCK_MAGIC) {
        return None;
    }
    let footer = directory.checked_sub(BLOCK_FOOTER_BYTES)?;
    let size = ByteCursor::new(file, footer).u64().ok()? as usize;
    file.get(directory.checked_sub(size)?..footer)
}

fn value_of(pairs: &[u8], id: u32) -> Result<Option<ByteCursor<'_>>> {
    let mut pairs = ByteCursor::new(pairs, 0);
    while !pairs.rest().is_empty() {
        let length = pairs.u64()? as usize;
        let mut pair = ByteCursor::new(pairs.take(length)?, 0);
        if pair.u32()? == id {
            return Ok(Some(pair));
        }
    }
    Ok(None)
}

/// The next part, which follows its length.
fn part<'a>(cursor: &mut ByteCursor<'a>) -> Result<ByteCursor<'a>> {
    let length = cursor.u32()? as usize;
    Ok(ByteCursor::new(cursor.take(length)?, 0))
}
