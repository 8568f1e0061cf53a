using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>Shows what a pointwise sample would be if the fields that it came from had other values.</summary>
internal sealed class Rereading
{
    private readonly Sample _sample;
    private readonly Origins _origins;
    private readonly string? _target;
    private readonly Dictionary<string, Field> _fields;

    public Rereading(RegressionTask task, Sample sample)
    {
        Origins origins = Origins.Of(task.Problem);
        (_sample, _origins) = (sample, sample.SourceRows is { } rows ? origins.Rows(rows) : origins);
        _target = task.Problem.Observation is null ? task.Problem.Target.Name : null;
        _fields =
            Define(_origins.Sources.ToDictionary(source => source.Name), [.. _origins.Sources.Select(source => source.Name)]);
    }

    /// <summary>The sources that vary, at the sample's rows.</summary>
    public IEnumerable<Field> Sources => _origins.Sources.Where(source => source.Count > 1);

    /// <summary>The sample with each source replaced by what the function gives for it, which may be the source itself.</summary>
    public Sample With(Func<Field, Field> change)
    {
        Dictionary<string, Field> fields = new(_fields);
        HashSet<string> changed = [];
        foreach (Field source in Sources)
        {
            fields[source.Name] = change(source);
            changed.UnionWith(fields[source.Name] == source ? [] : [source.Name]);
        }

        Define(fields, changed);
        Sample sample =
            _sample.WithInputs([.. _sample.Inputs.Select(input => changed.Contains(input.Name) ? fields[input.Name] : input)]);
        if (_target is null || !changed.Contains(_target))
        {
            return sample;
        }

        var observation = (PointwiseObservation)_sample.Observation;
        double[] measured =
            observation.Apply([.. fields[_target].Components.Zip(_fields[_target].Components, Columns.Difference)]);
        Kernels.AddScaled(observation.Measured, 1, measured);
        return sample.With(new ShiftedObservation(observation, measured, observation.Offsets));
    }

    // Computes the definitions that depend on a changed field, and counts them as changed.
    private Dictionary<string, Field> Define(Dictionary<string, Field> fields, HashSet<string> changed)
    {
        Evaluator? evaluator = null;
        foreach ((string name, Expression tree) in _origins.Definitions)
        {
            if (!fields.ContainsKey(name) || tree.Nodes().OfType<Symbol>().Any(symbol => changed.Contains(symbol.Name)))
            {
                fields[name] = (evaluator ??= new Evaluator(fields.Values, _sample.Count)).Define(name, tree);
                changed.Add(name);
            }
        }

        return fields;
    }
}
