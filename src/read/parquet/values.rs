//! What a stored value stands for, by its column's annotation.

use chrono::{DateTime, NaiveDate};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

use super::leaf::Stored;
use crate::read::charset::TextDecoder;
use crate::read::value::{Kind, Value};

#[derive(Clone, Copy)]
enum Meaning {
    AsStored,
    Unsigned,
    Decimal { decimals: usize },
    Date,
    Time { ticks_per_second: i64 },
    Moment { ticks_per_second: i64, is_utc: bool },
    Text,
    Json,
    Uuid,
    HalfReal,
}

/// Old files have only the converted type, and the logical type says more only about these.
fn meaning(column: &ColumnDescriptor) -> Meaning {
    let ticks = |unit: &TimeUnit| match unit {
        TimeUnit::MILLIS => 1_000,
        TimeUnit::MICROS => 1_000_000,
        TimeUnit::NANOS => 1_000_000_000,
    };
    match (column.logical_type_ref(), column.converted_type()) {
        (Some(LogicalType::Timestamp(it)), _) => {
            Meaning::Moment { ticks_per_second: ticks(&it.unit), is_utc: it.is_adjusted_to_u_t_c }
        }
        (Some(LogicalType::Time(it)), _) => Meaning::Time { ticks_per_second: ticks(&it.unit) },
        (Some(LogicalType::Uuid), _) => Meaning::Uuid,
        (Some(LogicalType::Float16), _) => Meaning::HalfReal,
        (_, ConvertedType::TIMESTAMP_MILLIS) => {
            Meaning::Moment { ticks_per_second: 1_000, is_utc: true }
        }
        (_, ConvertedType::TIMESTAMP_MICROS) => {
            Meaning::Moment { ticks_per_second: 1_000_000, is_utc: true }
        }
        (_, ConvertedType::TIME_MILLIS) => Meaning::Time { ticks_per_second: 1_000 },
        (_, ConvertedType::TIME_MICROS) => Meaning::Time { ticks_per_second: 1_000_000 },
        (_, ConvertedType::DATE) => Meaning::Date,
        (_, ConvertedType::DECIMAL) => {
            Meaning::Decimal { decimals: column.type_scale().clamp(0, 76) as usize }
        }
        (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Meaning::Unsigned,
        (_, ConvertedType::UTF8 | ConvertedType::ENUM) => Meaning::Text,
        (_, ConvertedType::JSON) => Meaning::Json,
        _ => Meaning::AsStored,
    }
}

pub(super) fn kind(column: &ColumnDescriptor) -> Kind {
    match (meaning(column), column.physical_type()) {
        (Meaning::Date, _) => Kind::Date,
        (Meaning::Moment { .. }, _) | (_, Type::INT96) => Kind::DateTime,
        (Meaning::Time { .. } | Meaning::Text | Meaning::Uuid, _) => Kind::Text,
        (Meaning::Json, _) => Kind::Json,
        (Meaning::Decimal { decimals: 1.. } | Meaning::HalfReal, _)
        | (_, Type::FLOAT | Type::DOUBLE) => Kind::Real,
        (Meaning::Decimal { .. }, _) | (_, Type::INT32 | Type::INT64) => Kind::Integer,
        (_, Type::BOOLEAN) => Kind::Boolean,
        _ => Kind::Bytes,
    }
}

pub(super) fn value(
    stored: Option<Stored>,
    column: &ColumnDescriptor,
    text: &TextDecoder,
) -> Value {
    let Some(stored) = stored else { return Value::Null };
    let understood = match (stored, meaning(column)) {
        (Stored::Bytes(bytes), Meaning::Text) => Some(Value::Text(text.decode(bytes).into())),
        (Stored::Bytes(bytes), Meaning::Json) => Some(Value::json(text.decode(bytes).into())),
        (Stored::Bytes(bytes @ [_, ..]), Meaning::Decimal { decimals }) if bytes.len() <= 16 => {
            let sign = i128::from(bytes[0].cast_signed() >> 7);
            Some(decimal(
                bytes.iter().fold(sign, |number, &byte| number << 8 | i128::from(byte)),
                decimals,
            ))
        }
        (Stored::Bytes(&[low, high]), Meaning::HalfReal) => {
            Some(Value::Real(half::f16::from_le_bytes([low, high]).into()))
        }
        (Stored::Bytes(bytes), Meaning::Uuid) if bytes.len() == 16 => {
            let mut digits = Value::Bytes(bytes.into()).to_string().to_lowercase();
            [20, 16, 12, 8].into_iter().for_each(|at| digits.insert(at, '-'));
            Some(Value::Text(digits))
        }
        (Stored::Integer(number), Meaning::Unsigned) if column.physical_type() == Type::INT32 => {
            Some(Value::Integer((number as u32).into()))
        }
        (Stored::Integer(number), Meaning::Unsigned) => {
            Some(Value::Integer(number.cast_unsigned().into()))
        }
        (Stored::Integer(number), Meaning::Decimal { decimals }) => {
            Some(decimal(number.into(), decimals))
        }
        (Stored::Integer(days), Meaning::Date) => {
            NaiveDate::from_epoch_days(days as i32).map(|date| Value::moment(date.to_string()))
        }
        (Stored::Integer(ticks), Meaning::Time { ticks_per_second }) => {
            moment(ticks, ticks_per_second).map(|it| Value::Text(it.time().to_string()))
        }
        (Stored::Integer(ticks), Meaning::Moment { ticks_per_second, is_utc }) => {
            moment(ticks, ticks_per_second)
                .map(|it| Value::moment(format!("{it:?}{}", if is_utc { "Z" } else { "" })))
        }
        (Stored::Moment(ticks), _) => {
            moment(ticks, 1_000_000).map(|it| Value::moment(format!("{it:?}")))
        }
        _ => None,
    };
    understood.unwrap_or_else(|| match stored {
        Stored::Boolean(value) => Value::Boolean(value),
        Stored::Integer(number) | Stored::Moment(number) => Value::Integer(number.into()),
        Stored::Real(number) => Value::Real(number),
        Stored::Bytes(bytes) => Value::Bytes(bytes.into()),
    })
}

fn moment(ticks: i64, per_second: i64) -> Option<chrono::NaiveDateTime> {
    let nanoseconds = ticks.rem_euclid(per_second) * (1_000_000_000 / per_second);
    DateTime::from_timestamp(ticks.div_euclid(per_second), nanoseconds as u32)
        .map(|it| it.naive_utc())
}

/// A real if that keeps all its digits.
fn decimal(number: i128, decimals: usize) -> Value {
    if decimals == 0 {
        return Value::Integer(number);
    }
    let mut digits = format!("{:01$}", number.unsigned_abs(), decimals + 1);
    let is_short = digits.trim_matches('0').len() <= 15;
    digits.insert(digits.len() - decimals, '.');
    let text = if number < 0 { format!("-{digits}") } else { digits };
    text.parse().ok().filter(|_| is_short).map_or(Value::Json(text), Value::Real)
}
