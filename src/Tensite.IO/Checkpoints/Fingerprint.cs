using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace Tensite.IO.Checkpoints;

/// <summary>Tells one search from another. It guards against mistakes, not forgery.</summary>
/// <param name="Data">Of the fields' names, units and values, so it does not matter where the files lie.</param>
/// <param name="Settings">Of all that can change the result, which the threads and the time limit cannot.</param>
internal readonly record struct Fingerprint(ulong Data, ulong Settings)
{
    public static Fingerprint Of(Problem problem, SearchOptions options) => new(
        Fold(Parts(problem)),
        Fold(Changes(options with { Threads = null, TimeLimit = null }, new SearchOptions())
            .Order(StringComparer.Ordinal).Select(Checksum)));

    private static uint Checksum(string text) => Crc.Of<byte>(Encoding.UTF8.GetBytes(text));

    private static ulong Fold(IEnumerable<uint> parts) =>
        parts.Aggregate(0UL, (hash, part) => new RandomStream(hash + part).NextBits());

    // A sample has the fingerprint of all the rows that it was drawn from.
    private static IEnumerable<uint> Parts(Problem problem)
    {
        uint OfColumn(double[] column) =>
            problem.Whole?.Checksums.TryGetValue(column, out uint whole) == true ? whole : Crc.Of<double>(column);
        uint ofCases = problem is { Whole: { } data, Cases: not null }
            ? data.Counts.Select((count, number) => Crc.Repeated(number, count)).Aggregate(Crc.Join).Checksum
            : Crc.Of<int>([.. problem.Cases ?? []]);
        return
        [
            .. problem.Inputs.Prepend(problem.Target).Concat(problem.Coordinates).SelectMany(
                field => field.Components.Select(OfColumn).Append(Checksum($"{field.Name} {field.Rank} {field.Unit}"))),
            .. problem.Measurements.SelectMany(
                measurement => measurement.Data.Components.Select(OfColumn).Append(Checksum(measurement.Expression))),
            OfColumn(problem.Weights as double[] ?? [.. problem.Weights ?? []]),
            ofCases,
            .. problem.Noise.Select(noise => Checksum($"{noise.Key} {noise.Value}")),
            .. problem.Test is null ? [] : Parts(problem.Test),
        ];
    }

    // Only what differs from the defaults, so that a new setting leaves older checkpoints valid.
    private static IEnumerable<string> Changes<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(
        T given, T usual) => typeof(T).GetProperties().SelectMany(property =>
        (property.GetValue(given), property.GetValue(usual)) switch
        {
            (EvolutionOptions inner, EvolutionOptions other) => Changes(inner, other),
            var (value, other) => Text(value) == Text(other) ? [] : [$"{property.Name}={Text(value)}"],
        });

    private static string Text(object? value) => value is IEnumerable list and not string
        ? $"[{string.Join('\n', list.Cast<object>().Select(Text))}]"
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
