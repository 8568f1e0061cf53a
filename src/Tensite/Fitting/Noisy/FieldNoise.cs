using System.Globalization;
using Tensite.Evaluation;
using Tensite.Fields;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Fitting.Noisy;

/// <summary>The standard deviation of the noise in each component of some sources, independent from row to row.</summary>
internal sealed class FieldNoise(IReadOnlyDictionary<string, double[]> deviations)
{
    public IReadOnlyDictionary<string, double[]> Deviations => deviations;

    /// <summary>The noise that the user states.</summary>
    /// <exception cref="InputException">It names no field, or is no share or quantity of that field's unit.</exception>
    public static FieldNoise Declared(Problem problem)
    {
        IReadOnlyList<Field> sources = Origins.Of(problem).Sources;
        Field Named(string name) => sources.FirstOrDefault(source => source.Name == name) ?? throw new InputException(
            $"'noise' is given for '{name}', which is neither the target nor an input."
            + Spelling.Hint(name, sources.Select(source => source.Name)));

        return new FieldNoise(problem.Noise.ToDictionary(pair => pair.Key, pair => Parse(pair.Value, Named(pair.Key))));
    }

    /// <summary>
    /// The estimated errors of computed derivatives, spread evenly over their components. Stated noise takes their place.
    /// </summary>
    public static FieldNoise OfDerivatives(Problem problem)
    {
        Origins origins = Origins.Of(problem);
        bool IsEstimated(Field source) =>
            origins.DerivativeErrors.ContainsKey(source.Name) && !problem.Noise.ContainsKey(source.Name);
        return new FieldNoise(origins.Sources.Where(IsEstimated).ToDictionary(
            source => source.Name,
            source =>
            {
                bool[] isLive = Array.ConvertAll(source.Components, column => column.AsSpan().ContainsAnyExcept(0));
                double size =
                    Columns.Norm(source.Components) / Math.Sqrt((double)source.Count * Math.Max(1, isLive.Count(live => live)));
                return Array.ConvertAll(isLive, live => live ? origins.DerivativeErrors[source.Name] * size : 0);
            }));
    }

    /// <summary>The standard deviation of each component that a text such as "5%" or "0.2 1/s" stands for.</summary>
    public static double[] Parse(string text, Field field)
    {
        string advice =
            $"Write a share of its standard deviation, as in \"5%\", or a quantity, as in \"0.2 {field.DeclaredUnit?.Text}\".";
        InputException Wrong(string cause) => new($"The 'noise' of '{field.Name}' is \"{text}\", which {cause}. {advice}");
        if (text.Trim() is [.. var number, '%'])
        {
            // The share is of the clean signal's deviation, and the data's includes the noise.
            bool isNumber = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double percent);
            double share = isNumber && percent is >= 0 and < double.PositiveInfinity ? percent / 100 : throw Wrong("is no share");
            return Array.ConvertAll(field.Components, column => share / double.Hypot(1, share) * Deviation(column));
        }

        Quantity quantity = Quantity.Parse(text);
        if (quantity.Unit is { } unit && unit.Dimension != field.Dimension)
        {
            throw Wrong($"is not in the field's unit, {field.Dimension}");
        }

        // A deviation is a difference, so the zero of a temperature scale plays no part.
        double size = quantity.Value >= 0
            ? quantity.Value * ((quantity.Unit ?? field.DeclaredUnit)?.Scale ?? 1)
            : throw Wrong("is negative");
        return Array.ConvertAll(field.Components, column => column.AsSpan().ContainsAnyExcept(0) ? size : 0);
    }

    public static double Deviation(double[] column) =>
        Kernels.Norm(Columns.Difference(column, Columns.Filled(column.Length, column.Average()))) / Math.Sqrt(column.Length);

    /// <summary>
    /// The field plus a multiple of a perturbation, which is given the field's symmetry and its lack of a trace.
    /// </summary>
    /// <param name="field">A source.</param>
    /// <param name="perturbationOf">The column for a component. It is asked only for those that are independent.</param>
    /// <param name="multiple">Of the perturbation.</param>
    public static Field Perturbed(Field field, Func<int, double[]> perturbationOf, double multiple)
    {
        var perturbation = new double[field.Components.Length][];
        for (int c = 0; c < perturbation.Length; c++)
        {
            (int twin, int sign) = Twin(field, c);
            perturbation[c] = twin == c ? perturbationOf(c) : Columns.Scaled(perturbation[twin], sign);
        }

        if (FieldTraits.IsTraceless(field))
        {
            RemoveTrace(perturbation, field.Size);
        }

        double[][] sums =
            [.. field.Components.Zip(perturbation, (own, added) => Columns.Difference(own, Columns.Scaled(added, -multiple)))];
        return new Field(field.Name, field.Rank, sums, field.DeclaredUnit, field.Resolution);
    }

    /// <summary>The first component that is equal or opposite to this one in every row, and which of the two it is.</summary>
    public static (int Component, int Sign) Twin(Field field, int component)
    {
        double[] own = field.Components[component];
        for (int other = 0; other < component; other++)
        {
            double[] earlier = field.Components[other];
            int sign = earlier.AsSpan().SequenceEqual(own)
                ? 1
                : earlier.Zip(own).All(pair => pair.First == -pair.Second) ? -1 : 0;
            if (sign != 0)
            {
                return (other, sign);
            }
        }

        return (component, 1);
    }

    /// <summary>The same without the noise of one field.</summary>
    public FieldNoise Without(string name) => new(deviations.Where(pair => pair.Key != name).ToDictionary());

    /// <summary>
    /// A sample with further noise of a multiple of this size. Random signs stand for normal deviates: they have the same
    /// covariance, and their squares do not scatter. One copy has the same signs at every multiple.
    /// </summary>
    public Sample Added(Rereading rereading, int copy, double multiple)
    {
        int place = 0;
        return rereading.With(source =>
        {
            RandomStream random = RandomStream.For(copy, place++);
            double[] Signs(double size) => [.. Enumerable.Range(0, source.Count).Select(_ => random.Next(2) == 0 ? size : -size)];
            return deviations.TryGetValue(source.Name, out double[]? sizes)
                ? Perturbed(source, c => Signs(sizes[c]), multiple)
                : source;
        });
    }

    // The factor gives each diagonal component back the variance that it loses.
    private static void RemoveTrace(double[][] perturbation, int size)
    {
        int[] diagonal = [.. Enumerable.Range(0, size).Select(i => i * (size + 1))];
        var mean = new double[perturbation[0].Length];
        Array.ForEach(diagonal, c => Kernels.AddScaled(perturbation[c], 1.0 / size, mean));
        Array.ForEach(diagonal, c =>
            perturbation[c] = Columns.Scaled(Columns.Difference(perturbation[c], mean), Math.Sqrt(size / (size - 1.0))));
    }
}
