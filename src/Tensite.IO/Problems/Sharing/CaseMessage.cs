using Tensite.Derivatives;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Results;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.IO.Problems.Sharing;

/// <summary>A case, or its sample, as bytes for other ranks. It arrives with all that the search and the result use.</summary>
internal static class CaseMessage
{
    public static byte[] Write(CaseData data) => Payload.Write(writer =>
    {
        List<double[]> columns = [.. CaseSampling.ColumnsOf(data).Distinct()];
        void WriteFields(IEnumerable<Field?> fields) =>
            writer.WriteList([.. fields.OfType<Field>()], field => WriteField(writer, field, columns));

        writer.WriteList(columns, writer.WriteArray);
        writer.WriteArray([data.Count, data.Size]);
        WriteFields(data.Fields.Values);
        WriteFields(data.Space);
        WriteFields([data.Time]);
        WriteFields([data.Weights]);
        writer.WriteTexts([.. data.Definitions.Keys]);
        WriteTable(writer, data.Columns, writer.WriteTexts);
        WriteTable(writer, data.Origins.DerivativeErrors, writer.Write);
        WriteTable(writer, data.Origins.StoredOrders, writer.Write);
        WriteTable(writer, data.Origins.TransposedGradients, writer.Write);
        writer.WriteList(data.Reports, report => WriteReport(writer, report));
        writer.Write(data.Summary is not null);
        if (data.Summary is { } summary)
        {
            writer.Write(summary.Count);
            writer.WriteArray(summary.Drawn);
            foreach ((ValueRange range, uint checksum) in columns.Select(column => summary.Columns[column]))
            {
                writer.Write(range.Min);
                writer.Write(range.Max);
                writer.Write(checksum);
            }
        }
    });

    /// <param name="bytes">As they were written.</param>
    /// <param name="file">The problem, with its names settled.</param>
    /// <param name="run">The case.</param>
    public static CaseData Read(byte[] bytes, ProblemFile file, CaseLine run) => Payload.Read(bytes, reader =>
    {
        double[][] columns = reader.ReadList(reader.ReadArray<double>);
        Field[] ReadFields() => reader.ReadList(() => ReadField(reader, columns));
        ColumnSummary ReadSummary() => new(new(reader.ReadDouble(), reader.ReadDouble()), reader.ReadUInt32());

        int[] extents = reader.ReadArray<int>();
        var data = new CaseData(run, extents[0], extents[1], new(ReadFields().Select(one => KeyValuePair.Create(one.Name, one))))
        {
            Space = ReadFields(),
            Time = ReadFields().SingleOrDefault(),
            Weights = ReadFields().SingleOrDefault(),
            Columns = new Dictionary<string, string[]>(),
            Definitions = new Dictionary<string, Expression>(),
            PlaceOf = static row => $"row {row + 1}",
        };
        return data with
        {
            Definitions = reader.ReadTexts().ToDictionary(name => name, name => Parse(name, file.For(run), data)),
            Columns = ReadTable(reader, reader.ReadTexts),
            Origins = new Origins([], [])
            {
                DerivativeErrors = ReadTable(reader, reader.ReadDouble),
                StoredOrders = ReadTable(reader, reader.ReadString),
                TransposedGradients = ReadTable(reader, reader.ReadString),
            },
            Reports = reader.ReadList(() => ReadReport(reader)),
            Summary = reader.ReadBoolean()
                ? new(reader.ReadInt32(), reader.ReadArray<int>(), columns.ToDictionary(column => column, _ => ReadSummary()))
                : null,
        };
    });

    // The text and the symbols are those that the case's own rank had, so the tree is too.
    private static Expression Parse(string name, ProblemFile file, CaseData data) =>
        new Scope(data.Size, data.Fields.Values.TakeWhile(field => field.Name != name).Select(field => field.Symbol))
        {
            Length = data.Space.Count > 0 ? data.Space[0].Dimension : default,
            Time = data.Time?.Dimension ?? default,
        }.Parse(file.Definitions[name].Text());

    private static void WriteTable<T>(BinaryWriter writer, IReadOnlyDictionary<string, T> table, Action<T> write) =>
        writer.WriteList(table, pair =>
        {
            writer.Write(pair.Key);
            write(pair.Value);
        });

    private static Dictionary<string, T> ReadTable<T>(BinaryReader reader, Func<T> read) =>
        reader.ReadList(() => (reader.ReadString(), read())).ToDictionary();

    private static void WriteField(BinaryWriter writer, Field field, List<double[]> columns)
    {
        writer.Write(field.Name);
        writer.Write(field.Rank);
        writer.WriteArray(Array.ConvertAll(field.Components, columns.IndexOf));
        writer.Write(field.DeclaredUnit is not null);
        if (field.DeclaredUnit is { } unit)
        {
            writer.Write(unit.Text);
            writer.WriteArray([unit.Dimension]);
            writer.Write(unit.Scale);
            writer.Write(unit.Offset);
        }

        writer.Write(field.Resolution);
        writer.WriteTexts([.. field.Symbol.IndexSymmetry.Exchanges.Select(exchange => exchange.Text)]);
        writer.Write(field.Symbol.IsNonNegative);
    }

    private static Field ReadField(BinaryReader reader, double[][] columns)
    {
        Unit ReadUnit() => new(reader.ReadString(), reader.ReadArray<Dimension>()[0], reader.ReadDouble(), reader.ReadDouble());
        var field = new Field(
            reader.ReadString(),
            reader.ReadInt32(),
            Array.ConvertAll(reader.ReadArray<int>(), place => columns[place]),
            reader.ReadBoolean() ? ReadUnit() : null,
            reader.ReadDouble());
        string[] exchanges = reader.ReadTexts();
        var symmetry = IndexSymmetry.Find(field.Rank, (order, sign) => exchanges.Contains(new Exchange(order, sign).Text));
        return field.As(new Symbol(field.Name, field.Type, symmetry.OfRank2, reader.ReadBoolean()) { IndexSymmetry = symmetry });
    }

    private static void WriteReport(BinaryWriter writer, DerivativeReport report)
    {
        writer.Write((int)report.Kind);
        writer.Write((int)report.Method);
        writer.Write(report.Reason);
        writer.Write(report.RelativeError);
        writer.WriteTexts(report.Notices);
    }

    private static DerivativeReport ReadReport(BinaryReader reader) =>
        new((DerivativeKind)reader.ReadInt32(), (DerivativeMethod)reader.ReadInt32(), reader.ReadString(), reader.ReadDouble())
        {
            Notices = reader.ReadTexts(),
        };
}
