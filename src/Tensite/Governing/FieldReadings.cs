using Tensite.Expressions;
using Tensite.Observations;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>Reads what the cases observe of a left-hand side.</summary>
internal static class FieldReadings
{
    /// <summary>One for each distinct line of the cases. None if all have the whole target.</summary>
    /// <exception cref="InputException">A line is not linear in the target, or does not fit its data.</exception>
    public static FieldReading[] Of(Symbol target, Scope space, IReadOnlyList<FieldCase> cases)
    {
        if (cases.All(data => data.Observed.Count == 0))
        {
            return [];
        }

        IReadOnlyList<KeyValuePair<string, string>> LinesOf(FieldCase data) =>
            data.Observed.Count > 0 ? data.Observed : [new(target.Name, target.Name)];
        return [.. cases.SelectMany(LinesOf).Distinct().Select(line =>
        {
            bool[] holds = [.. cases.Select(data => LinesOf(data).Contains(line))];
            try
            {
                return Of(target, space, cases[Array.IndexOf(holds, true)].Fields, line, holds);
            }
            catch (InputException error)
            {
                throw new InputException($"In the measurement {line.Key} = {line.Value}: {error.Message}", error);
            }
        })];
    }

    private static FieldReading Of(
        Symbol target, Scope space, IReadOnlyDictionary<string, Field> fields, KeyValuePair<string, string> line, bool[] holds)
    {
        Field data = fields.GetValueOrDefault(line.Key)
            ?? throw new InputException($"'{line.Key}' is no field or definition.{Spelling.Hint(line.Key, fields.Keys)}");
        IEnumerable<Symbol> others = fields.Values.Select(field => new Symbol(field.Name, field.Type))
            .Where(symbol => symbol.Name != target.Name && Scope.WholeOf(symbol.Name) != target.Name);
        var scope = new Scope(space.Size, others.Append(target));
        Reading.Check(scope.Parse(line.Value), data, target.Name);

        // The search builds its terms without units.
        Expression bare = scope.WithoutUnits().Parse(line.Value);
        Expression Shows(Expression term) =>
            ReferenceEquals(term, target) ? bare : bare.Replace(node => node is Symbol && node.Text == target.Name ? term : null);
        return new FieldReading(new Symbol(data.Name, data.Type), Shows, holds);
    }
}
