"""Read Parquet with Arrow."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.base.errors import DataError
from variatelab.data.reading import limits
from variatelab.data.reading.layout.header import Layout
from variatelab.data.reading.records.columns import Field, lay_out
from variatelab.data.reading.report import Report

_BATCH_ROWS = 4_096  # Repeated text is stored once, so its true size shows only as it is read.
_MICROSECONDS = 1_000_000


def read_parquet(data: bytes, report: Report) -> Layout:
    """Return the columns of a Parquet file. Those of a nested record are named like "job.size"."""
    fields, left_out = [], []
    try:
        table = _unpack(data)
        while any(map(pa.types.is_struct, table.schema.types)):
            table = table.flatten()
        for name, column in zip(table.column_names, table.columns, strict=True):
            values = column.combine_chunks()
            if pa.types.is_dictionary(values.type):
                limits.check_unpacked(_decoded_size(values))
                values = values.dictionary_decode()
            if (text := _spell(values)) is None:
                left_out.append(name)
            else:
                fields.append(Field(name, text, np.full(len(text), not _is_text(values.type))))
            limits.check_unpacked(sum(field.text.nbytes for field in fields))
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise DataError(
            "The file is a damaged or incomplete Parquet file. Export or copy it again."
        ) from error
    return lay_out(fields, left_out, report)


def _unpack(data: bytes) -> pa.Table:
    import pyarrow.parquet as pq  # Slow to load, and most files are text.

    file = pq.ParquetFile(pa.BufferReader(data))
    stated = file.metadata
    groups = [stated.row_group(index) for index in range(stated.num_row_groups)]
    limits.check_columns(stated.num_columns)
    limits.check_cells(sum(g.column(i).num_values for g in groups for i in range(g.num_columns)))
    limits.check_unpacked(sum(group.total_byte_size for group in groups))
    batches, size = [], 0
    for batch in file.iter_batches(_BATCH_ROWS):
        limits.check_unpacked(size := size + sum(map(_own_size, batch.columns)))
        batches.append(batch)
    return pa.Table.from_batches(batches, file.schema_arrow)


def _own_size(values: pa.Array) -> int:
    """The batches of a column of categories share one list of them."""
    return int((values.indices if pa.types.is_dictionary(values.type) else values).nbytes)


def _decoded_size(categories: pa.DictionaryArray) -> int:
    sizes = pc.binary_length(categories.dictionary).take(categories.indices)
    return int(pc.sum(sizes, min_count=0).as_py())


def _is_text(kind: pa.DataType) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.string_view())


def _spell(values: pa.Array) -> pa.StringArray | None:
    """Write values as a CSV file would hold them, if it could. Floats keep every digit."""
    kind = values.type
    if pa.types.is_duration(kind):
        return _spell_durations(values)
    if pa.types.is_timestamp(kind):
        values = values.cast(pa.timestamp("us", kind.tz), safe=False)
    if _is_text(kind) or pa.types.is_primitive(kind) or pa.types.is_decimal(kind):
        return values.cast(pa.string())
    return None


def _spell_durations(values: pa.DurationArray) -> pa.StringArray:
    """Write lengths of time in the manner of ISO 8601, as in PT90.500000S."""
    micro = values.cast(pa.duration("us"), safe=False).cast(pa.int64())
    parts = np.divmod(np.abs(micro.fill_null(0).to_numpy()), _MICROSECONDS)
    seconds, fraction = (pa.array(part).cast(pa.string()) for part in parts)
    start = pc.if_else(pc.less(micro, 0), "-PT", "PT")
    return pc.binary_join_element_wise(start, seconds, ".", pc.utf8_lpad(fraction, 6, "0"), "S", "")
