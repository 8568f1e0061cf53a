using Tensite.IO.Readers.Decoding;
using Tensite.Units;

namespace Tensite.IO.Readers.Arrays;

/// <summary>Gathers the arrays of a MAT, NumPy, HDF5 or Parquet file, whose shapes can only be understood together.</summary>
internal sealed class ArrayFile(string path, string format)
{
    public const string NotNumbers = "not numbers";
    public const string Complex = "complex numbers; save the real and imaginary parts apart";

    // Spectral solvers leave imaginary parts of about the size of their error. In single precision, the rounding of a
    // transform and a derivative alone is more than that.
    private const double NegligibleImaginary = 1e-6, NegligibleInSinglePrecision = 1e-4;

    private readonly List<NdArray> _arrays = [];
    private readonly List<DataArray> _tables = [];

    public string Path => path;

    public SkippedItems Skipped { get; init; } = new();

    public List<string> Notices { get; init; } = [];

    public IReadOnlyList<NdArray> Arrays => _arrays;

    public bool HasTables => _tables.Count > 0;

    public bool IsNetCdf { get; set; }

    /// <summary>MATLAB's habits: rows in the order of <c>A(:)</c>, and tensors as 3 x 3 x n where both ends would do.</summary>
    public bool IsMatlab { get; set; }

    /// <param name="array">Of complex numbers, their real parts.</param>
    /// <param name="imaginary">Null for real numbers.</param>
    public void Add(NdArray array, double[]? imaginary = null)
    {
        if (array.Values.Length == 0)
        {
            Skipped.Add(array.Name, "empty");
            return;
        }

        if (imaginary is not null)
        {
            if (!IsRounding(imaginary, array.Values))
            {
                Skipped.Add(array.Name, Complex);
                return;
            }

            Notices.Add($"'{array.Name}' is read as real, since its imaginary part is only rounding.");
        }

        _arrays.Add(array);
    }

    /// <summary>Adds arrays whose rows and components are already told apart.</summary>
    public void AddTable(DataFile table)
    {
        _tables.AddRange(table.Arrays);
        Notices.AddRange(table.Notices);
    }

    /// <summary>Adds all that another holds, under other names.</summary>
    public void AddRenamed(ArrayFile part, Func<string, string> rename)
    {
        _arrays.AddRange(part._arrays.Select(array => array with { Name = rename(array.Name) }));
        _tables.AddRange(part._tables.Select(array => array with { Name = rename(array.Name) }));
    }

    public DataFile ToDataFile()
    {
        List<string> notices = [.. Skipped.Notices(), .. Notices];

        // MAT files of text or cells alone are common enough to be listed, with their notices, instead of refused.
        if (_arrays.Count + _tables.Count == 0 && !(IsMatlab && notices.Count > 0))
        {
            throw Skipped.NothingLeft(path);
        }

        DataFile table = Table();
        return table with { Notices = [.. notices.Concat(table.Notices).Distinct()] };
    }

    /// <summary>The arrays as rows and components, with only the notices that this step gives.</summary>
    public DataFile Table()
    {
        List<string> notices = [];
        List<NdArray> arrays = IsNetCdf ? RecordDimensions.Pad(_arrays, path) : _arrays;
        List<AxisSplit> splits = AxisSplit.Choose(arrays.ConvertAll(array => array.Squeezed()), componentsFirst: IsMatlab);
        splits = GridAxes.Spread(splits, IsMatlab, notices);
        return new(path, format, [.. splits.Select(ToDataArray), .. _tables]) { Notices = notices };
    }

    public static DataArray WithUnit(DataArray array, string? text) =>
        string.IsNullOrWhiteSpace(text) ? array
        : Unit.TryParse(text.Trim(), out Unit? unit) ? array with { Unit = unit }
        : array with { UnknownUnit = text };

    // A value that is missing sets no scale, and stays missing.
    private static bool IsRounding(double[] imaginary, double[] real)
    {
        double largest = real.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        bool isSingle = real.Concat(imaginary).All(value => ((double)(float)value).Equals(value));
        double bound = largest * (isSingle ? NegligibleInSinglePrecision : NegligibleImaginary);

        // Whole numbers fit single precision too, and are no rounding.
        bool IsNegligible(double part) =>
            Math.Abs(part) <= (double.IsInteger(part) ? largest * NegligibleImaginary : bound);
        return imaginary.Length == real.Length
            && real.Zip(imaginary).All(value => !double.IsFinite(value.First) || IsNegligible(value.Second));
    }

    private DataArray ToDataArray(AxisSplit split)
    {
        double[][] columns = split.ToColumns(firstIndexFastest: IsMatlab);
        int[] extents = split.Array.Extents;
        var array = new DataArray(split.Array.Name, columns, split.Layout)
        {
            StoredColumns = split.Stored?.ToColumns(IsMatlab),
            GridColumns = split.OnGrid is { } spread ? () => spread().ToColumns(IsMatlab) : null,
            WhyShort = split.WhyShort,
            IsUniform = split.Grid.Length == 0,
            Shape = IsMatlab ? [.. Enumerable.Reverse(extents)] : extents,
            FirstBadCell = Columns.FirstBadCell(columns),
        };
        return WithUnit(array, split.Array.UnitText);
    }
}
