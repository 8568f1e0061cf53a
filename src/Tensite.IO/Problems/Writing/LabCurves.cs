using System.Text.RegularExpressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Writing;

/// <summary>What a column of a laboratory's table holds.</summary>
internal enum LabRole
{
    Stretch,
    Strain,
    TrueStrain,
    Shear,
    NominalStress,
    TrueStress,
    Rate,
    Viscosity,
    FirstDifference,
    SecondDifference,
}

/// <summary>A table that holds one test of a solid, or one flow curve.</summary>
/// <param name="Run">The file, and how it is read.</param>
/// <param name="Columns">By what they hold.</param>
internal sealed record LabCurve(CaseLine Run, IReadOnlyDictionary<LabRole, StoredField> Columns)
{
    public bool IsFlow => Columns.ContainsKey(LabRole.Rate);
}

/// <summary>Recognises tables of stretch or strain against stress, and flow curves, by their headings.</summary>
internal static partial class LabCurves
{
    /// <summary>One curve for each file, or null unless they are all tests of a solid or all flow curves.</summary>
    public static List<LabCurve>? Recognise(ProblemFile file)
    {
        List<LabCurve> curves = [];
        foreach (string path in file.Cases[0].Paths)
        {
            CaseLine run = file.Cases[0] with { Paths = [path] };
            if (!IsSmallFile(path) || Recognise(CaseSource.Open(file, run, [])) is not { } curve)
            {
                return null;
            }

            curves.Add(curve);
        }

        return curves.DistinctBy(curve => curve.IsFlow).Count() == 1 ? curves : null;
    }

    /// <summary>The test that the file's name or its headings speak of, if they do.</summary>
    public static StandardTest? TestOf(LabCurve curve)
    {
        string words = Words($"{Path.GetFileNameWithoutExtension(curve.Run.Paths[0])} {curve.Run.Read.Sheet} "
            + string.Join(' ', curve.Columns.Values.Select(column => column.Source)));
        return curve.Columns.ContainsKey(LabRole.Shear) ? StandardTest.SimpleShear
            : Has(words, "biax") ? StandardTest.Equibiaxial
            : Has(words, "pure", "planar") ? StandardTest.PureShear
            : Has(words, "uniax", "tensi", "compress") ? StandardTest.Uniaxial
            : null;
    }

    // Whatever is no curve is read a second time, which only a small file is worth.
    private static bool IsSmallFile(string path) => File.Exists(path) && new FileInfo(path).Length < 20 << 20;

    private static LabCurve? Recognise(CaseSource source)
    {
        if (source.Mesh is not null || source.Catalogue.Fields.Any(field => field.Rank > 0 && !field.IsNumbered))
        {
            return null;
        }

        Dictionary<LabRole, StoredField> columns = [];
        IEnumerable<StoredField> scalars =
            source.Catalogue.Fields.SelectMany(field => field.Rank == 0 ? [field] : field.Columns.Select(StoredField.Scalar));
        foreach (StoredField field in scalars.Where(field => !field.IsText))
        {
            double[] values = field.Columns[0].Values;
            if (RoleOf(Words(field.Source), values) is { } role)
            {
                // Two columns of one kind, as in a biaxial test with unequal stretches, are no standard test.
                if (!columns.TryAdd(role, field))
                {
                    return null;
                }
            }
            else if (!IsIncidental(field.Source, values))
            {
                return null;
            }
        }

        bool hasStress = columns.ContainsKey(LabRole.NominalStress) || columns.ContainsKey(LabRole.TrueStress);
        bool isFlow = columns.ContainsKey(LabRole.Rate), hasStrain = columns.Keys.Any(role => role <= LabRole.Shear);
        bool isCurve = isFlow ? !hasStrain && (hasStress || columns.ContainsKey(LabRole.Viscosity)) : hasStrain && hasStress;
        return isCurve ? new LabCurve(source.Run, columns) : null;
    }

    private static LabRole? RoleOf(string words, double[] values)
    {
        bool Is(params string[] names) => names.Contains(words);
        bool isStress = Has(words, "stress") || Is("sigma", "σ", "tau", "τ", "pk1", "nominal");
        bool isTrue = Has(words, "true", "cauchy", "hencky", "log");

        // A bare l or lambda is a stretch only if the curve starts near the unloaded state.
        bool looksLikeStretch = !values.Any(value => value <= 0) && values.Any(value => Math.Abs(value - 1) < 0.2);
        return Is("n1") || (Has(words, "first") && Has(words, "diff", "normal")) ? LabRole.FirstDifference
            : Is("n2") || (Has(words, "second") && Has(words, "diff", "normal")) ? LabRole.SecondDifference
            : Is("rate", "gamma dot", "gammadot", "γ dot") || (Has(words, "shear") && Has(words, "rate")) ? LabRole.Rate
            : Has(words, "rate", "yield", "ultimate", "max") ? null
            : Has(words, "viscosity") || Is("eta", "η") ? LabRole.Viscosity
            : isStress ? (isTrue ? LabRole.TrueStress : LabRole.NominalStress)
            : Has(words, "stretch") || (Is("l", "lam", "lambda", "λ") && looksLikeStretch) ? LabRole.Stretch
            : Has(words, "shear") || Is("gamma", "γ") ? LabRole.Shear
            : Has(words, "strain") || Is("eps", "epsilon", "ε") ? (isTrue ? LabRole.TrueStrain : LabRole.Strain)
            : null;
    }

    // What a rig records besides. Any other quantity that varies may be part of the law.
    private static bool IsIncidental(string name, double[] values) =>
        Has(Words(name), "time", "force", "load", "displacement", "extension", "position", "torque", "speed", "point", "index")
        || name is "t" or "i" or "step"
        || values.Max() - values.Min() <= 0.02 * Math.Abs(values.Max());

    private static bool Has(string words, params string[] parts) =>
        parts.Any(part => words.Contains(part, StringComparison.Ordinal));

    private static string Words(string text) => Separators().Replace(text.ToLowerInvariant(), " ").Trim();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Separators();
}
