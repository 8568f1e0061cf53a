using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>Reads the unit and the cell values of one field file. Boundary values are not read.</summary>
internal static class FoamField
{
    /// <summary>The header's "object" is often stale after a copy, and OpenFOAM itself goes by the file's name.</summary>
    public static string NameOf(string path) =>
        Path.GetFileName(path.EndsWith(".gz", StringComparison.Ordinal) ? path[..^3] : path);

    /// <returns>Null for anything but a cell field with plain values.</returns>
    public static DataArray? Read(string path, FoamFile? file, int knownCells, SkippedItems skipped)
    {
        string name = NameOf(path);
        if (file is null || TypeOf(file.Class) is not var (layout, width))
        {
            skipped.Add(name, "not a field of cell values");
            return null;
        }

        bool isBareList = !file.Class.StartsWith("vol", StringComparison.Ordinal);
        Contents contents = isBareList
            ? new(ReadList(file, width, knownCells))
            : ReadEntries(path, file, width, knownCells, skipped);
        if (contents.Columns is not { } columns)
        {
            string cause = contents.Directive is { } directive
                ? $"it depends on {directive}, which is not carried out"
                : "a macro, a formula or a value with a unit";
            skipped.Add(name, $"{cause}; use a time that the solver wrote");
            return null;
        }

        var array = new DataArray(name, columns, layout)
        {
            Location = Location.Cells,
            IsUniform = contents.IsUniform,
            FirstBadCell = Columns.FirstBadCell(columns),
            PlaceOf = row => $"cell {row}",
        };
        return FoamDimensions.Apply(array, contents.Dimensions);
    }

    private static Contents ReadEntries(string path, FoamFile file, int width, int knownCells, SkippedItems skipped)
    {
        ByteScanner text = file.Text;
        string valuesKey = file.Class.Contains(':', StringComparison.Ordinal) ? "value" : "internalField";
        string? ownKey = file.Header.GetValueOrDefault("entry");
        var directives = new Directives(path);
        var contents = new Contents(null);
        while (text.Peek() >= 0 && directives.Deciding is null)
        {
            string key = text.Word();
            if (key == "boundaryField" && (file.IsBinary || !NamesValuesAgain(text.Rest)))
            {
                break;
            }

            if (key.StartsWith('#'))
            {
                directives.Pass(key, Directives.IsNeutral(key) ? "" : text.Line());
            }
            else if (key == "dimensions" && text.Accept('['))
            {
                directives.Give(key);
                contents = contents with { Dimensions = text.Until(']') };
            }
            else if (key == (ownKey ?? valuesKey))
            {
                directives.Give(key);
                bool isUniform = text.Accept("uniform");
                double[][]? columns = isUniform ? ReadUniform(file, width) : ReadNonuniform(file, width, knownCells);
                contents = contents with { Columns = columns, IsUniform = isUniform };
                if (columns is null)
                {
                    return new(null) { Directive = directives.Deciding };
                }
            }
            else
            {
                if (ownKey is not null && text.Accept("nonuniform"))
                {
                    skipped.Add(key, $"a further list in {NameOf(path)}, of which only '{ownKey}' is read");
                }

                _ = file.SkipValue();
            }
        }

        string? deciding = directives.Deciding ?? (contents.Columns is null ? directives.Include : null);
        return deciding is not null ? new(null) { Directive = deciding }
            : contents.Columns is null ? throw text.Error("there is no internalField")
            : contents;
    }

    // Entries come in any order and the last one holds. A patch mentions the values only as a macro, after a '$'.
    private static bool NamesValuesAgain(ReadOnlySpan<byte> rest) =>
        rest.IndexOf("\ninternalField"u8) >= 0 || rest.IndexOf(" internalField"u8) >= 0 || rest.IndexOf("\tinternalField"u8) >= 0;

    private static (ComponentLayout Layout, int Width)? TypeOf(string foamClass) =>
        foamClass.Replace("::Internal", "", StringComparison.Ordinal)
            .Replace("::DimensionedInternalField", "", StringComparison.Ordinal) switch
        {
            "volScalarField" or "scalarField" => (ComponentLayout.Scalar, 1),
            "volVectorField" or "vectorField" => (ComponentLayout.Vector, 3),
            "volSymmTensorField" or "symmTensorField" => (ComponentLayout.FoamSymmetric, 6),
            "volTensorField" or "tensorField" => (ComponentLayout.RowByRow, 9),
            "volSphericalTensorField" or "sphericalTensorField" => (ComponentLayout.Spherical, 1),
            _ => null,
        };

    private static double[][]? ReadUniform(FoamFile file, int width)
    {
        int end = file.Text.Rest.IndexOf((byte)';');
        if (end >= 0 && file.Text.Rest[..end].ContainsAny("$#["u8))
        {
            return null;
        }

        List<double> value = [];
        file.ReadValue(width, value);
        file.Text.Expect(';');
        return Columns.Split([.. value], width);
    }

    private static double[][]? ReadNonuniform(FoamFile file, int width, int knownCells)
    {
        if (!file.Text.Accept("nonuniform"))
        {
            return file.Text.Peek() is '$' or '#' ? null : throw file.Text.Unexpected("'uniform' or 'nonuniform'");
        }

        double[][]? columns = ReadList(file, width, knownCells);

        // A fragment may leave the semicolon to the file that includes it.
        if (columns is not null && !(file.Header.ContainsKey("entry") && file.Text.Peek() < 0))
        {
            file.Text.Expect(';');
        }

        return columns;
    }

    private static double[][]? ReadList(FoamFile file, int width, int knownCells)
    {
        _ = file.Text.Accept("nonuniform");
        if (file.Text.Peek() == 'L')
        {
            _ = file.Text.Word();
        }

        return file.Text.Peek() is '$' or '#' ? null : Columns.Split(file.ReadScalars(width, knownCells), width);
    }

    // The columns are null where the values cannot be known.
    private sealed record Contents(double[][]? Columns)
    {
        public bool IsUniform { get; init; }

        public string? Dimensions { get; init; }

        public string? Directive { get; init; }
    }
}
