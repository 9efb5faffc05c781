//! Finding the signer's certificate in the signature block of a jar, which is PKCS #7 in BER.

use crate::cursor::ByteCursor;
use crate::{Result, bail, limits};

const SET: u8 = 0x31;
/// The optional part `[0]`.
const FIRST_OPTION: u8 = 0xa0;
const INDEFINITE: u8 = 0x80;

#[derive(Clone, Copy)]
struct Element<'a> {
    tag: u8,
    content: &'a [u8],
    /// With its tag and length.
    whole: &'a [u8],
}

impl<'a> Element<'a> {
    fn read(cursor: &mut ByteCursor<'a>, depth: u32) -> Result<Element<'a>> {
        if depth > limits::VALUE_DEPTH {
            bail!("it is nested past the limit of {}", limits::VALUE_DEPTH);
        }
        let from_tag = cursor.rest();
        let tag = cursor.u8()?;
        let content = match cursor.u8()? {
            INDEFINITE => {
                let from_content = cursor.rest();
                while !cursor.rest().starts_with(&[0, 0]) {
                    Element::read(cursor, depth + 1)?;
                }
                let length = from_content.len() - cursor.rest().len();
                cursor.take(2)?;
                &from_content[..length]
            }
            length @ ..INDEFINITE => cursor.take(length.into())?,
            long_form => {
                let mut length: usize = 0;
                for &digit in cursor.take(usize::from(long_form - INDEFINITE))? {
                    length = length.saturating_mul(256).saturating_add(digit.into());
                }
                cursor.take(length)?
            }
        };
        Ok(Element {
            tag,
            content,
            whole: &from_tag[..from_tag.len() - cursor.rest().len()],
        })
    }

    fn children(self) -> Result<Vec<Element<'a>>> {
        let mut cursor = ByteCursor::new(self.content, 0);
        let mut children = Vec::new();
        while !cursor.rest().is_empty() {
            if children.len() == limits::SIGNATURE_PARTS {
                bail!("it passes the limit of {} parts", limits::SIGNATURE_PARTS);
            }
            children.push(Element::read(&mut cursor, 0)?);
        }
        Ok(children)
    }

    fn child(self, index: usize) -> Result<Element<'a>> {
        match self.children()?.get(index) {
            Some(&child) => Ok(child),
            None => bail!("a part of the signature block is missing"),
        }
    }
}

/// The certificate of the first signer. The block may also hold those of its issuers, in any order.
pub(super) fn signer(block: &[u8]) -> Result<&[u8]> {
    let content_info = Element::read(&mut ByteCursor::new(block, 0), 0)?;
    let signed_data = content_info.child(1)?.child(0)?.children()?;
    let certificates = signed_data.iter().find(|part| part.tag == FIRST_OPTION);
    let signers = signed_data.last().filter(|part| part.tag == SET);
    let (Some(certificates), Some(signers)) = (certificates, signers) else {
        bail!("the signature block has no certificate");
    };
    let identity = signers.child(0)?.child(1)?;
    let issuer = identity.child(0)?.content;
    let serial = identity.child(1)?.content;

    // Some tools encode the issuer's name anew, so it only decides among equal serial numbers.
    let mut with_serial = None;
    for certificate in certificates.children()? {
        let body = certificate.child(0)?;
        let first = usize::from(body.child(0)?.tag == FIRST_OPTION);
        if body.child(first)?.content != serial {
            continue;
        }
        if body.child(first + 2)?.content == issuer {
            return Ok(certificate.whole);
        }
        with_serial.get_or_insert(certificate.whole);
    }
    match with_serial {
        Some(certificate) => Ok(certificate),
        None => bail!("the signature block lacks its signer's certificate"),
    }
}
