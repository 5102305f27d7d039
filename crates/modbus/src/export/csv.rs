//! The plan as a table, which reads back as a register file.

use crate::data_type::DataType;
use crate::{Plan, spreadsheet_safe};

const HEADER: &str = "request,request_function,request_start,request_count,\
                      slave,table,address,length,name,type,order,scale,unit";

pub(super) fn render(plan: &Plan) -> String {
    let mut rows = vec![HEADER.split(',').map(str::to_owned).collect()];
    for (number, request) in (1_usize..).zip(plan.requests()) {
        rows.extend(request.values().iter().map(|value| {
            vec![
                number.to_string(),
                request.function().to_string(),
                request.address().to_string(),
                request.count().to_string(),
                value.slave.to_string(),
                value.table.to_string(),
                match value.data_type {
                    Some(DataType::Bit(bit)) => format!("{}.b{bit}", value.address),
                    _ => value.address.to_string(),
                },
                value.length.to_string(),
                spreadsheet_safe(&value.name).into(),
                value.data_type.map(|data_type| data_type.to_string()).unwrap_or_default(),
                value.order.to_string(),
                value.scale.map(|scale| scale.to_string()).unwrap_or_default(),
                spreadsheet_safe(&value.unit).into(),
            ]
        }));
    }
    join(&rows)
}

/// Rows may differ in length.
pub(super) fn join(rows: &[Vec<String>]) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("writing to memory cannot fail");
    }
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("the cells are UTF-8")
}
