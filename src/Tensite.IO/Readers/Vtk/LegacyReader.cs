using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Vtk;

/// <summary>Reads a legacy .vtk file of version 1.0 to 5.1.</summary>
internal sealed class LegacyReader
{
    private static readonly (string Keyword, int Type)[] PolygonalCells =
    [
        ("VERTICES", CellTypes.Vertices), ("LINES", CellTypes.PolyLine), ("POLYGONS", CellTypes.Polygon),
        ("TRIANGLE_STRIPS", CellTypes.TriangleStrip),
    ];

    private readonly ByteScanner _text;
    private readonly LegacyArrays _arrays;
    private readonly VtkPiece _piece;
    private readonly bool _isBinary;
    private readonly Dictionary<string, double[]> _geometry = [];
    private readonly Dictionary<string, (double[] Offsets, double[] Connectivity)> _cells = [];
    private string? _dataset;
    private int[]? _size;
    private Location? _location;
    private int _rows;

    private LegacyReader(DataSource source)
    {
        _text = new ByteScanner(source.ReadAllBytes(), source.Path);
        _ = _text.Line();
        string title = _text.Line();
        _isBinary = _text.Accept("BINARY");
        if (!_isBinary && !_text.Accept("ASCII"))
        {
            throw _text.Unexpected("ASCII or BINARY");
        }

        _arrays = new LegacyArrays(_text, _isBinary);
        _piece = new VtkPiece(source.Path, "VTK legacy") { IsFoamSample = title is "sampleSurface" or "sampleSet" };
    }

    public static bool Recognises(DataSource source) =>
        source.Head[..Math.Min(source.Head.Length, 32)].IndexOf("vtk DataFile"u8) >= 0;

    public static DataFile Read(DataSource source)
    {
        var reader = new LegacyReader(source);
        while (reader._text.Peek() >= 0)
        {
            int start = reader._text.Position;
            string keyword = reader._text.Word().ToUpperInvariant();
            if (!reader.ReadGeometry(keyword) && !reader.ReadAttribute(keyword))
            {
                reader._text.Position = start;
                throw reader._text.Unexpected("a VTK keyword");
            }
        }

        return reader._piece.ToDataFile(reader.BuildGeometry());
    }

    private bool ReadGeometry(string keyword)
    {
        switch (keyword)
        {
            case "DATASET":
                _dataset = _text.Word().ToUpperInvariant();
                return _dataset is "STRUCTURED_POINTS" or "STRUCTURED_GRID" or "RECTILINEAR_GRID" or "UNSTRUCTURED_GRID"
                    or "POLYDATA" or "TABLE" ? true : throw VtkReader.Unsupported(_text.Place, _dataset);
            case "DIMENSIONS":
                _size = [_text.Count(), _text.Count(), _text.Count()];
                break;
            case "EXTENT":
                _geometry[keyword] = _text.Numbers(6);
                _size = VtkReader.SizeOf(_geometry[keyword], _text.Place);
                break;
            case "ORIGIN" or "SPACING" or "ASPECT_RATIO":
                _geometry[keyword == "ORIGIN" ? keyword : "SPACING"] = _text.Numbers(3);
                break;
            case "DIRECTION":
                _geometry[keyword] = _text.Numbers(9);
                break;
            case "POINTS" or "X_COORDINATES" or "Y_COORDINATES" or "Z_COORDINATES":
                int count = _text.Count();
                _geometry[keyword] = _arrays.Read(_text.Word(), count, keyword == "POINTS" ? 3 : 1);
                break;
            case "CELLS" or "VERTICES" or "LINES" or "POLYGONS" or "TRIANGLE_STRIPS":
                _cells[keyword] = ReadCells(_text.Count(), _text.Count());
                break;
            case "CELL_TYPES":
                _geometry[keyword] = _arrays.Read("int", _text.Count());
                break;
            default:
                return false;
        }

        return true;
    }

    private bool ReadAttribute(string keyword)
    {
        switch (keyword)
        {
            case "POINT_DATA" or "CELL_DATA" or "ROW_DATA":
                (_location, _rows) = (keyword == "CELL_DATA" ? Location.Cells : Location.Points, _text.Count());
                break;
            case "SCALARS":
                ReadScalars();
                break;
            case "VECTORS" or "NORMALS" or "TENSORS" or "TENSORS6" or "GLOBAL_IDS" or "PEDIGREE_IDS" or "EDGE_FLAGS":
                int width = keyword switch { "VECTORS" or "NORMALS" => 3, "TENSORS" => 9, "TENSORS6" => 6, _ => 1 };
                ReadArray(_text.Word(), width, _rows, _text.Word(), isOrdered: keyword == "TENSORS6");
                break;
            case "TEXTURE_COORDINATES":
                ReadArray(_text.Word(), _text.Count(), _rows, _text.Word());
                break;
            case "COLOR_SCALARS" or "LOOKUP_TABLE":
                _piece.Skipped.Add(_text.Word(), "colours");
                long values = (keyword == "LOOKUP_TABLE" ? 4L : _rows) * _text.Count();
                _ = _arrays.Read(_isBinary ? "unsigned_char" : "float", values);
                break;
            case "FIELD":
                _ = _text.Word();
                for (int left = _text.Count(); left > 0; left--)
                {
                    if (!_text.Accept("NULL_ARRAY"))
                    {
                        ReadArray(_text.Word(), _text.Count(), _text.Count(), _text.Word());
                    }
                }

                break;
            default:
                return false;
        }

        return true;
    }

    private void ReadScalars()
    {
        string name = _text.Word(), type = _text.Word();
        int endOfLine = _text.Rest.IndexOf((byte)'\n');
        ReadOnlySpan<byte> restOfLine = _text.Rest[..Math.Max(endOfLine, 0)].Trim(" \t\r"u8);
        int width = restOfLine is [>= (byte)'0' and <= (byte)'9', ..] ? _text.Count() : 1;
        if (_text.Accept("LOOKUP_TABLE"))
        {
            _ = _text.Word();
        }

        ReadArray(name, width, _rows, type);
    }

    private void ReadArray(string encodedName, int width, int count, string type, bool isOrdered = false)
    {
        string name = Uri.UnescapeDataString(encodedName);
        if (_arrays.ReadOrSkip(type, count, width) is { } values)
        {
            IReadOnlyList<string?> names = isOrdered && _arrays.ComponentNames.Count == 0
                ? [.. VtkComponents.Symmetric]
                : _arrays.ComponentNames;

            // A file of field data alone is a table.
            _piece.Add(name, _dataset is null && count > 1 ? Location.Points : _location, values, width, names);
        }
        else
        {
            _piece.Skipped.Add(name, ArrayFile.NotNumbers);
        }
    }

    private (double[] Offsets, double[] Connectivity) ReadCells(int count, int size)
    {
        if (_text.Accept("OFFSETS"))
        {
            double[] stored = _arrays.Read(_text.Word(), count);
            return _text.Accept("CONNECTIVITY")
                ? (stored, _arrays.Read(_text.Word(), size))
                : throw _text.Unexpected("CONNECTIVITY");
        }

        // The form before version 5.
        return UnstructuredGeometry.Unprefix(_arrays.Read("int", size), _text.Place);
    }

    private MeshGeometry? BuildGeometry()
    {
        string place = _text.Place;
        int[] Size() => _size ?? throw Damage.At(place, "there is no DIMENSIONS line");
        double[] Part(string keyword, params double[] absent) => _geometry.GetValueOrDefault(keyword, absent);

        switch (_dataset)
        {
            case null or "TABLE":
                return null;
            case "STRUCTURED_POINTS":
                double[] first = Part("EXTENT") is [var i, _, var j, _, var k, _] ? [i, j, k] : [0, 0, 0];
                return StructuredGeometry.Image(
                    Size(), first, Part("ORIGIN", 0, 0, 0), Part("SPACING", 1, 1, 1), _geometry.GetValueOrDefault("DIRECTION"));
            case "RECTILINEAR_GRID":
                return StructuredGeometry.Rectilinear(Size(), [.. "XYZ".Select(axis => Part($"{axis}_COORDINATES", 0))], place);
            case "STRUCTURED_GRID":
                return StructuredGeometry.Curvilinear(Size(), Part("POINTS"), place);
        }

        var grid = new UnstructuredGeometry(Part("POINTS"), place, listsFaces: true);
        if (_cells.TryGetValue("CELLS", out (double[] Offsets, double[] Connectivity) cells))
        {
            grid.AddCells(cells.Offsets, cells.Connectivity, Part("CELL_TYPES"));
        }

        // Cell data follows this order, whatever the order of the sections.
        foreach ((string keyword, int type) in PolygonalCells)
        {
            if (_cells.TryGetValue(keyword, out cells))
            {
                grid.AddCells(cells.Offsets, cells.Connectivity, Columns.Repeat(type, Math.Max(cells.Offsets.Length - 1, 0)));
            }
        }

        return grid;
    }
}
