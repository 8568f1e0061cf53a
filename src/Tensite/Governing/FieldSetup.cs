using Tensite.Derivatives;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>Turns whole fields into a problem whose terms may hold derivatives.</summary>
/// <param name="Scope">Has the size of the space and the units of the coordinates.</param>
/// <param name="Target">Its name, rank and unit.</param>
/// <param name="Inputs">Likewise.</param>
/// <param name="Definitions">The names that follow from others.</param>
/// <param name="Axes">The coordinates and the time, for their names and units, by direction.</param>
internal sealed record FieldSetup(
    Scope Scope, Field Target, IReadOnlyList<Field> Inputs, IReadOnlyDictionary<string, Expression> Definitions,
    IReadOnlyDictionary<int, Field> Axes)
{
    private static readonly int[] Space = [0, 1, 2];

    /// <summary>The stated noise of stored fields, by name.</summary>
    public IReadOnlyDictionary<string, string> Noise { get; init; } = new Dictionary<string, string>();

    /// <param name="cases">They are stacked.</param>
    /// <param name="options">Has the order of the derivatives, the given terms, the seed and the threads.</param>
    /// <param name="notices">Is told what was found and chosen.</param>
    /// <exception cref="InputException">The data does not allow these derivatives.</exception>
    public Problem Pose(IReadOnlyList<FieldCase> cases, SearchOptions options, List<string> notices)
    {
        ProblemValidation.Check(options);
        CheckSpread(cases, options);
        Symbol target = SymbolOf(Target);
        FieldReading[] readings = FieldReadings.Of(target, Scope, cases);
        Expression[] sides = readings.Length > 0 ? Array.ConvertAll(readings, reading => reading.Data) : [target];
        IEnumerable<string> factors = readings.SelectMany(reading => reading.Shows(target).Nodes().OfType<Symbol>())
            .Select(symbol => symbol.Name).Where(name => name != target.Name);
        var stored = new StoredComponents(
            cases, Definitions, [.. sides.Select(side => side.Text), .. Inputs.Select(input => input.Name), .. factors]);
        int OrderOf(IEnumerable<Expression> fields, params int[] along) =>
            fields.Max(one => stored.Expansion.OrderOf(one, along));
        int listed = Math.Max(options.DerivativeOrder, GivenOrder(options));
        int inSpace = Math.Max(OrderOf(sides, Space), listed + OrderOf(Inputs.Select(SymbolOf), Space));
        int inTime = OrderOf([.. sides, .. Inputs.Select(SymbolOf)], Jet.Time);
        int[] orders = [.. cases[0].Spread.Select(axis => axis.Direction == Jet.Time ? inTime : inSpace)];
        var context = new RunContext(options, null, CancellationToken.None);
        GridSlice? slice = null;
        (IFieldMeasure Measure, double[][] Places) Measured(FieldCase data, int index)
        {
            if (!data.Options.IsWeak)
            {
                int[] rows = RandomStream.For(options.Seed, index).Sample(data.Count, Tuning.Samples.Searched);
                return (new PointDerivatives(data, rows, stored.Expansion),
                    [.. data.Spread.Select(axis => Indexing.Take(axis.Column, rows))]);
            }

            List<string> own = [];
            SampledGrid grid = Gridding.Of(data, stored.Of(index), context, own);
            var weak = new WeakCase(grid, orders, 1.0 / cases.Count, stored.Stated(data, Noise), context, own);
            slice ??= GridSlice.Of(grid, stored.Names);
            own.Add(weak.Describe(stored.Names));
            notices.AddRange(own.Select(notice => cases.Count > 1 ? $"Case {index + 1}: {notice}" : notice));
            long seed = (long)RandomStream.For(options.Seed, index).NextBits();
            return (weak.Measure(stored.Expansion, seed), [.. orders.Select((_, axis) => weak.Boxes.Centres(axis))]);
        }

        (IFieldMeasure Measure, double[][] Places)[] parts = [.. cases.Select(Measured)];
        double resolution = sides.Max(side => cases.Max(data => data.Fields.GetValueOrDefault(side.Text)?.Resolution ?? 0));
        var observation = FieldObservation.Of(Array.ConvertAll(parts, part => part.Measure), target, readings, resolution);
        Field AtRows(Field field)
        {
            Symbol symbol = SymbolOf(field);
            double?[] constants = Array.ConvertAll(stored.Expansion.Of(symbol), component => component.Constant);
            double[][] values = field != Target && Array.TrueForAll(constants, constant => constant is not null)
                ? Array.ConvertAll(constants, constant => new[] { constant!.Value })
                : observation.Values(symbol);
            return new Field(field.Name, field.Rank, values, field.DeclaredUnit, field.Resolution);
        }

        return new Problem(readings.Length > 0 ? Target : AtRows(Target), [.. Inputs.Select(AtRows)])
        {
            Observation = observation,
            Weights = observation.Weights,
            Space = Scope,
            Picture = slice is null ? [] : [
                .. slice.Directions.Zip(slice.Places, (direction, places) => Axes[direction].Map(_ => places)),
                .. slice.Components.Select(component => new Field(component.Name, 0, [component.Values], null))],
            TimeName = Axes.GetValueOrDefault(Jet.Time)?.Name,
            Coordinates = [.. cases[0].Spread.Select((axis, a) =>
                new Field(Axes[axis.Direction].Name, 0, [[.. parts.SelectMany(part => part.Places[a])]],
                    Axes[axis.Direction].DeclaredUnit))],
            Cases = cases.Count == 1 ? null : observation.CaseOfRow,
        };
    }

    private static Symbol SymbolOf(Field field) => new(field.Name, field.Type);

    // Given terms may hold unknown names, so their derivatives are counted in the text: the most that are open at any place.
    private static int GivenOrder(SearchOptions options)
    {
        int most = 0;
        foreach (List<Token> tokens in options.Require.Append(options.Template ?? "").Select(Lexer.Tokenize))
        {
            Stack<int> open = [];
            for (int i = 0; i < tokens.Count; i++)
            {
                if (tokens[i].Is("("))
                {
                    open.Push(i > 0 ? Operators.FunctionNamed(tokens[i - 1].Text)?.Row().SpaceOrder ?? 0 : 0);
                    most = Math.Max(most, open.Sum());
                }
                else if (tokens[i].Is(")"))
                {
                    open.TryPop(out _);
                }
            }
        }

        return most;
    }

    private static void CheckSpread(IReadOnlyList<FieldCase> cases, SearchOptions options)
    {
        int[] Directions(FieldCase data) => [.. data.Spread.Select(axis => axis.Direction)];
        if (cases.Any(data => !Directions(data).SequenceEqual(Directions(cases[0]))))
        {
            throw new InputException(
                "The cases extend along different coordinates, or only some have times, so their derivatives differ.");
        }

        if (!Directions(cases[0]).Any(direction => direction != Jet.Time || options.DerivativeOrder == 0))
        {
            throw new InputException(
                "'derivative_order' and the weak form need coordinates along which the rows spread. Name them, as in "
                    + "coordinates = [\"x\", \"y\"].");
        }
    }
}
