namespace Tensite.IO.Problems.Loading;

/// <summary>Puts the rows of several cases one below the other.</summary>
internal static class CaseStack
{
    /// <summary>A constant that is the same in all cases stays a constant, and a lone case is not copied.</summary>
    public static Field Stack(IReadOnlyList<CaseData> cases, Func<CaseData, Field> choose)
    {
        Field[] parts = [.. cases.Select(choose)];
        Field first = parts[0];
        bool IsSameConstant(Field part) =>
            part.Count == 1 && part.Components.Select(c => c[0]).SequenceEqual(first.Components.Select(c => c[0]));
        if (cases.Count == 1 || parts.All(IsSameConstant))
        {
            return first;
        }

        int count = cases.Sum(data => data.Count);
        double[][] components = new double[first.Components.Length][];
        for (int c = 0; c < components.Length; c++)
        {
            // Components that share an array in every case, as in a symmetric tensor, go on sharing one.
            int twin = Enumerable.Range(0, c + 1).First(other => parts.All(part => part.Components[other] == part.Components[c]));
            components[c] = twin < c ? components[twin] : new double[count];
            for (int i = 0, at = 0; twin == c && i < parts.Length; at += cases[i++].Count)
            {
                Span<double> place = components[c].AsSpan(at, cases[i].Count);
                if (parts[i].Count == 1)
                {
                    place.Fill(parts[i].Components[c][0]);
                }
                else
                {
                    parts[i].Components[c].CopyTo(place);
                }
            }
        }

        return new Field(first.Name, first.Rank, components, first.DeclaredUnit, parts.Max(part => part.Resolution));
    }

    /// <summary>The coordinates and the time that all cases have.</summary>
    public static List<Field> Axes(IReadOnlyList<CaseData> cases)
    {
        static Field? Named(CaseData data, string name) => data.Axes.FirstOrDefault(axis => axis.Name == name);
        int count = cases.Sum(data => data.Count);
        return [.. cases[0].Axes.Where(axis => cases.All(data => Named(data, axis.Name) is not null))
            .Select(axis => Stack(cases, data => Named(data, axis.Name)!).Broadcast(count))];
    }

    public static void RequireAlike(IReadOnlyList<CaseData> cases)
    {
        static string Describe(Field field) => $"a {(field.Rank > 0 ? $"{field.Size}-dimensional " : "")}{field.Type.RankName} "
            + (field.Unit is null ? "with no unit" : $"in {field.Unit}");
        foreach (CaseData other in cases.Skip(1))
        {
            foreach ((string name, Field field) in cases[0].Fields.Where(pair => other.Fields.ContainsKey(pair.Key)))
            {
                if (Describe(field) != Describe(other.Fields[name]))
                {
                    throw new InputException(
                        $"{name} is {Describe(field)} in {cases[0].Run.Paths[0]}, "
                        + $"but {Describe(other.Fields[name])} in {other.Run.Paths[0]}. "
                        + "Cases are stacked, so their fields must be alike.");
                }
            }
        }
    }

    /// <param name="cases">The rows.</param>
    /// <param name="target">The target's name.</param>
    /// <param name="inputs">The inputs' names.</param>
    /// <param name="declared">Stands for a target that is not stored.</param>
    public static Problem ToProblem(
        IReadOnlyList<CaseData> cases, string target, IEnumerable<string> inputs, Field? declared = null)
    {
        int count = cases.Sum(data => data.Count);
        Field Full(Func<CaseData, Field> choose) => Stack(cases, choose).Broadcast(count);
        Field explained = declared ?? WithStencilError(Full(data => data.Fields[target]), cases);
        return new Problem(explained, [.. inputs.Select(name => Stack(cases, data => data.Fields[name]))])
        {
            Weights = cases[0].Weights is null ? null : Full(data => data.Weights!).Components[0],
            Coordinates = Axes(cases),
            Cases = cases.Count == 1 ? null : cases.SelectMany((data, index) => Enumerable.Repeat(index, data.Count)).ToArray(),
        };
    }

    // The small error of a derivative of clean data is smooth, so further terms could fit it. It counts as rounding.
    private static Field WithStencilError(Field target, IReadOnlyList<CaseData> cases)
    {
        const double Largest = 1e-4;
        double error = cases.SelectMany(data => data.Reports).Select(report => report.RelativeError)
            .Where(estimate => estimate < Largest).DefaultIfEmpty().Max();
        return error > target.Resolution
            ? new Field(target.Name, target.Rank, target.Components, target.DeclaredUnit, error)
            : target;
    }
}
