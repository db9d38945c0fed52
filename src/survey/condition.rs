//! Which features take part.

use std::str::FromStr;

use crate::read::Value;

/// A test of one field, which parses from `FIELD=VALUE` or `FIELD!=VALUE`.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub(super) field: String,
    is_negated: bool,
    text: String,
    /// What the text stands for, where it can.
    integer: Option<i128>,
    real: Option<f64>,
    boolean: Option<bool>,
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_sound =
            |(field, value): &(&str, &str)| !field.ends_with(['<', '>']) && !value.starts_with('=');
        let (field, value) =
            text.split_once('=').filter(is_sound).ok_or("write FIELD=VALUE or FIELD!=VALUE")?;
        let (is_negated, text) = (field.ends_with('!'), value.trim());
        Ok(Self {
            field: field.strip_suffix('!').unwrap_or(field).trim().into(),
            is_negated,
            text: text.into(),
            integer: text.parse().ok(),
            real: text.parse().ok(),
            boolean: text.to_lowercase().parse().ok(),
        })
    }
}

impl Condition {
    /// A missing value equals only the empty one.
    #[inline]
    pub(super) fn holds_for(&self, value: Option<&Value>) -> bool {
        let is_equal = match value {
            None | Some(Value::Null) => self.text.is_empty(),
            Some(Value::Boolean(own)) => {
                self.boolean == Some(*own) || self.integer == Some((*own).into())
            }
            Some(Value::Integer(own)) => self.is_integer(*own),
            Some(Value::Real(own)) => self.is_real(*own),
            Some(Value::Text(own) | Value::Date(own) | Value::DateTime(own) | Value::Json(own)) => {
                self.is_text(own)
            }
            Some(bytes) => bytes.to_string().eq_ignore_ascii_case(&self.text),
        };
        is_equal != self.is_negated
    }

    fn is_integer(&self, own: i128) -> bool {
        self.integer.map_or_else(|| self.is_real(own as f64), |wanted| wanted == own)
    }

    /// A file may have stored it in 32 bits.
    #[inline]
    fn is_real(&self, own: f64) -> bool {
        self.real.is_some_and(|wanted| {
            own == wanted
                || self.integer.is_none() && own == f64::from(wanted as f32)
                || own.is_nan() && wanted.is_nan()
        })
    }

    /// A table's numbers stay text where their spellings differ, and its programs spell truth in any case.
    #[inline]
    fn is_text(&self, own: &str) -> bool {
        match (self.real, self.boolean) {
            _ if own == self.text => true,
            (Some(_), _) => match fast_float2::parse::<f64, _>(own) {
                Ok(number) => {
                    self.is_real(number) && own.parse().map_or(true, |own| self.is_integer(own))
                }
                Err(_) => own.contains(',') && self.is_text(&own.replace(',', ".")),
            },
            (_, Some(_)) => own.eq_ignore_ascii_case(&self.text),
            _ => false,
        }
    }
}
