using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>A leaf of the schema, which has one column chunk in each row group.</summary>
/// <param name="Name">Nested names are joined with '/'. The levels that Parquet adds for a list are no part of it.</param>
/// <param name="DefinedLevel">The definition level of a value that is present.</param>
/// <param name="ListDepth">How many lists a value lies in.</param>
/// <param name="IsNumeric">False for text, dates and the parts of a map.</param>
internal sealed record ParquetField(string Name, int DefinedLevel, int ListDepth, bool IsNumeric)
{
    public StoredType Type { get; init; }

    /// <summary>The bytes of a value, where that is a fixed number of them.</summary>
    public long Length { get; init; }

    /// <summary>The digits after the point of a decimal.</summary>
    public long Scale { get; init; }

    public bool IsUnsigned { get; init; }

    public bool IsHalf { get; init; }
}

/// <summary>Finds the leaves of the schema, whose tree is stored depth first.</summary>
internal sealed class ParquetSchema(List<Thrift> elements, string path)
{
    // The fields of SchemaElement, and the values of its repetition.
    private const int TypeField = 1, LengthField = 2, RepetitionField = 3, NameField = 4, ChildrenField = 5;
    private const int ConvertedField = 6, ScaleField = 7, LogicalField = 10;
    private const int Required = 0, Repeated = 2;

    // An element's meaning is a logical type, or in older files a converted type.
    private const int LogicalMap = 2, LogicalList = 3, LogicalDecimal = 5, LogicalInteger = 10, LogicalHalf = 15;
    private const int ConvertedMap = 1, ConvertedPairs = 2, ConvertedList = 3, ConvertedDecimal = 5;
    private const int FirstUnsigned = 11, LastUnsigned = 14, LastSigned = 18;

    private readonly List<ParquetField> _leaves = [];
    private int _next;

    public List<ParquetField> Leaves()
    {
        for (int left = Next().Count(ChildrenField); left > 0; left--)
        {
            Walk(new("", 0, 0, IsNumeric: true), unnamedLevels: 0, depth: 0);
        }

        return _leaves;
    }

    private static ParquetField Typed(ParquetField field, Thrift element)
    {
        var type = (StoredType)element.Count(TypeField);
        Thrift? logical = element.Inner(LogicalField);
        long? choice = logical?.Choice(), converted = element.Integer(ConvertedField);
        bool isDecimal = choice == LogicalDecimal || converted == ConvertedDecimal;
        bool isHalf = choice == LogicalHalf && element.Integer(LengthField) == 2;
        bool isPlain = choice is null or LogicalInteger && converted is null or (>= FirstUnsigned and <= LastSigned);
        bool holdsNumbers = type is <= StoredType.Double and not StoredType.Int96;
        return field with
        {
            Type = type,
            Length = element.Integer(LengthField) ?? 0,
            Scale = isDecimal ? logical?.Inner(LogicalDecimal)?.Integer(1) ?? element.Integer(ScaleField) ?? 0 : 0,
            IsUnsigned = logical?.Inner(LogicalInteger)?.Flag(2) == false || converted is >= FirstUnsigned and <= LastUnsigned,
            IsHalf = isHalf,
            IsNumeric = field.IsNumeric && (isDecimal || isHalf || (isPlain && holdsNumbers)),
        };
    }

    private Thrift Next() => _next < elements.Count ? elements[_next++] : throw Damage.At(path, "its schema ends too soon");

    // A list is a group with one repeated child, which in turn has the item as its one child, or in older files is the item.
    private void Walk(ParquetField parent, int unnamedLevels, int depth)
    {
        Limits.CheckNesting(depth, path);
        Thrift element = Next();
        string own = element.Name(NameField);
        long repetition = element.Integer(RepetitionField) ?? Required, children = element.Integer(ChildrenField) ?? 0;
        long? choice = element.Inner(LogicalField)?.Choice(), converted = element.Integer(ConvertedField);
        bool isMap = choice == LogicalMap || converted is ConvertedMap or ConvertedPairs;
        bool isList = choice == LogicalList || converted == ConvertedList;
        var field = new ParquetField(
            unnamedLevels > 0 ? parent.Name : depth == 0 ? own : $"{parent.Name}/{own}",
            parent.DefinedLevel + (repetition == Required ? 0 : 1),
            parent.ListDepth + (repetition == Repeated ? 1 : 0),
            parent.IsNumeric && !isMap);
        if (children == 0 && element.Integer(TypeField) is not null)
        {
            _leaves.Add(Typed(field, element));
        }

        bool wrapsItem = unnamedLevels == 2 && children == 1 && own != "array"
            && !own.EndsWith("_tuple", StringComparison.Ordinal);
        for (long left = children; left > 0; left--)
        {
            Walk(field, isList ? 2 : wrapsItem || !field.IsNumeric ? 1 : 0, depth + 1);
        }
    }
}
