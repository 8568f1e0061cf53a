using System.Numerics;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Benchmarks.Governing;

/// <summary>A field and its equation: ddt(field) = linear part + rest.</summary>
/// <param name="Start">Its first values.</param>
/// <param name="Rest">In the expression language; null for none.</param>
/// <param name="Linear">The growth rate of a mode, from its wavenumber along x and its squared wavenumber.</param>
internal sealed record Evolving(Field Start, string? Rest = null, Func<double, double, Complex>? Linear = null);

/// <summary>Fourth-order Runge-Kutta with an integrating factor.</summary>
internal static class Simulation
{
    /// <summary>The fields at all times, snapshot after snapshot.</summary>
    public static Field[] Run(PeriodicBox box, Evolving[] fields, int snapshots, double interval, int steps)
    {
        double dt = interval / steps;
        var scope = new Scope(box.Size, fields.Select(field => new Symbol(field.Start.Name, field.Start.Type))).WithoutUnits();
        Expression?[] rests = Array.ConvertAll(fields, field => field.Rest is null ? null : scope.Parse(field.Rest));
        Complex[] halfStep = [.. fields.SelectMany(field => field.Start.Components.SelectMany(
            _ => box.Waves[0].Zip(box.SquaredWaves, (k, square) =>
                Complex.Exp(dt / 2 * (field.Linear?.Invoke(k, square) ?? 0)))))];
        Field[] FieldsOf(Complex[] modes)
        {
            var components = new Queue<double[]>(modes.Chunk(box.Count).Select(box.Values));
            return Array.ConvertAll(fields, field =>
                new Field(field.Start.Name, field.Start.Rank,
                    Array.ConvertAll(field.Start.Components, _ => components.Dequeue()), null));
        }

        Complex[] Slope(Func<int, Complex> mode)
        {
            var evaluator = new Evaluator(FieldsOf([.. halfStep.Select((_, i) => mode(i))]), box.Count, () => box);
            return [.. fields.Zip(rests).SelectMany(one => one.Second is null
                ? new Complex[one.First.Start.Components.Length * box.Count]
                : evaluator.Evaluate(one.Second).SelectMany(box.Modes))];
        }

        Complex[] u = [.. fields.SelectMany(field => field.Start.Components).SelectMany(box.Modes)], e = halfStep;
        List<Field[]> saved = [];
        for (int step = 1; saved.Count < snapshots; step++)
        {
            Complex[] a = Slope(i => u[i]), b = Slope(i => e[i] * (u[i] + dt / 2 * a[i])), c =
                Slope(i => e[i] * u[i] + dt / 2 * b[i]);
            Complex[] d = Slope(i => e[i] * (e[i] * u[i] + dt * c[i]));
            u = [.. u.Select((mode, i) => e[i] * (e[i] * (mode + dt / 6 * a[i]) + dt / 3 * (b[i] + c[i])) + dt / 6 * d[i])];
            if (step % steps == 0)
            {
                saved.Add(FieldsOf(u));
            }
        }

        return [.. saved[0].Select((field, f) =>
        {
            // The halves of a symmetric tensor are one measurement.
            double[][] all =
                [.. field.Components.Select((_, c) => saved.SelectMany(snapshot => snapshot[f].Components[c]).ToArray())];
            int Upper(int c) => field.Rank == 2 ? field.Type.Component([.. field.Type.Indices(c).Order()]) : c;
            return new Field(field.Name, field.Rank, [.. all.Select((_, c) => all[Upper(c)])], null);
        })];
    }
}
