using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;

namespace Tensite.Observations;

/// <summary>The target is known in full at every point. Components that its symmetry repeats are fitted once.</summary>
internal sealed class ComponentObservation : PointwiseObservation
{
    private readonly Selected[] _selected;
    private double[]? _measured;

    private ComponentObservation(Field target, Selected[] selected, bool splitsTrace = false)
    {
        (Target, _selected, SplitsTrace) = (target, selected, splitsTrace);
        Components = Array.ConvertAll(selected, component => component.Index);
        Channels = [.. selected.Select((component, c) =>
            new Channel(target.Type.ComponentName(component.Index), c * target.Count, target.Count)
            {
                Multiplicity = component.Multiplicity,
                IsRepeat = component.IsRepeat,
            })];
    }

    public Field Target { get; }

    /// <summary>The component of each channel, by its row-by-row index.</summary>
    public int[] Components { get; }

    /// <summary>Whether columns hold the trace and the deviator in place of the diagonal components.</summary>
    public bool SplitsTrace { get; }

    public override int RowCount => Target.Count;

    public override double[] Measured => _measured ??= Apply(Target.Components);

    public override IReadOnlyList<Channel> Channels { get; }

    public override double Resolution => Target.Resolution;

    /// <summary>All components, since a term that the user gives need not have the target's symmetry.</summary>
    public override Observation Reported => Components.Length == Target.Components.Length && !SplitsTrace
        ? this
        : new ComponentObservation(Target, [.. Enumerable.Range(0, Target.Components.Length).Select(AsReported)]);

    /// <summary>
    /// The parts of a tensor that rotations do not mix: the trace and the deviator. They often have separate causes.
    /// </summary>
    public override IEnumerable<Observation> Rotations =>
        HasFreeTrace && !SplitsTrace ? [new ComponentObservation(Target, _selected, splitsTrace: true)] : [];

    public override Observation Unrotated => SplitsTrace ? new ComponentObservation(Target, _selected) : this;

    private bool HasFreeTrace => Target is { Rank: 2, Size: > 1 } && Components[0] == 0 && !FieldTraits.IsTraceless(Target);

    /// <summary>Observes the components that are independent under a symmetry. Above rank 2 that is the target's own.</summary>
    public static ComponentObservation Of(Field target, Symmetry symmetry)
    {
        IndexSymmetry indices = target.Rank > 2 ? target.Symbol.IndexSymmetry : IndexSymmetry.Of(target.Rank, symmetry);
        return new(
            target, [.. indices.IndependentComponents(target.Size).Select(own => new Selected(own.Index, own.Multiplicity))]);
    }

    public override double[] Apply(double[][] components)
    {
        double[] column = Columns.Unset(RowCount * Components.Length);
        for (int c = 0; c < Components.Length; c++)
        {
            components[Components[c]].CopyTo(column, c * RowCount);
        }

        if (SplitsTrace)
        {
            TraceSplit.Apply(column, Components, Target.Size);
        }

        return column;
    }

    public override Observation Rows(int[] rows) => new ComponentObservation(Target.Rows(rows), _selected, SplitsTrace);

    public override ComponentObservation On(Field target, IReadOnlyList<Field> inputs) => new(target, _selected, SplitsTrace);

    public override Observation Slice(int start, int end) =>
        new ComponentObservation(Target.Map(column => column[start..end]), _selected, SplitsTrace);

    private Selected AsReported(int index) => new(index, 1, IsRepeat: !Components.Contains(index));

    private sealed record Selected(int Index, int Multiplicity, bool IsRepeat = false);
}
