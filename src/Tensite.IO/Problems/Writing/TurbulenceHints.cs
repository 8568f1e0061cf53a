using Tensite.IO.Problems.Naming;

namespace Tensite.IO.Problems.Writing;

/// <summary>The comments that a first problem file gets where the data is that of a turbulent flow.</summary>
/// <param name="Definitions">Lines for [define].</param>
/// <param name="Search">Lines for [search].</param>
/// <param name="Constraints">The table [constraints].</param>
internal sealed record TurbulenceHints(string Definitions, string Search, string Constraints)
{
    private static readonly string[] Stresses = ["R", "UPrime2Mean", "tauij", "tauij_LES", "tau", "turbulenceProperties_R"];

    /// <summary>Null unless the data has a turbulent time scale, with k or a Reynolds stress.</summary>
    /// <param name="problem">The data, and the target.</param>
    /// <param name="velocity">The name of the mean velocity.</param>
    public static TurbulenceHints? Of(FirstProblem problem, string velocity)
    {
        IReadOnlyList<StoredField> fields = problem.Source.Catalogue.Fields;
        string? Find(int rank, params string[] names) =>
            names.FirstOrDefault(name => fields.Any(field => field.Name == name && field.Rank == rank));

        (string? stored, string? k, string? epsilon) = (Find(2, Stresses), Find(0, "k"), Find(0, "epsilon", "eps"));
        if ((Find(0, "omega") ?? epsilon) is null || (k ?? stored) is null)
        {
            return null;
        }

        string stress = stored ?? "R", gradient = Find(2, "gradU", "grad_U") ?? $"grad({velocity})";
        (string Name, string Text)[] usual =
        [
            ("S", $"dev(sym({gradient}))"), ("W", $"skew({gradient})"), ("k", $"tr({stress})/2"),
            ("omega", $"{epsilon}/(0.09*k)"),
        ];
        IEnumerable<string> definitions = usual.Where(one => fields.All(field => field.Name != one.Name))
            .Select(one => $"\n# {one.Name} = \"{one.Text}\"");
        return new TurbulenceHints(
            $"# For a turbulence closure, set target = \"{stress}\" and inputs = [\"S\", \"W\", \"k\", \"omega\"]."
                + string.Concat(definitions),
            $"""

            # measure = "dev({stress})"  # The error that counts, since the trace is known.
            # baseline = "2/3*k*I - 2*k/omega*S"  # Boussinesq's law, to compare with.
            """,
            $$"""

            # [constraints]  # What a solver needs of a closure: it is realizable in any flow, and has the right trace.
            # holds = ["min_eigenvalue({{stress}}) >= 0", "tr({{stress}}) == 2*k"]
            # range = { S = [0, inf], W = [0, inf] }
            # limits = [{ as = "omega", to = inf, law = "2/3*k*I - 2*k/omega*S" }]  # Optional: for weak strain.

            """);
    }
}
