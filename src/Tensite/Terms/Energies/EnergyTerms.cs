using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Terms.Energies;

/// <summary>The terms that an energy may have: each form, times a constant or one of the scalar inputs.</summary>
internal sealed class EnergyTerms
{
    private readonly Dictionary<string, EnergyForm> _forms;

    public EnergyTerms(RegressionTask task, Kinematics kinematics)
    {
        (Kinematics, Model) = (kinematics, task.Options.EnergyModel);
        Field[] scalars =
            [.. task.Problem.Inputs.Where(input => input.Rank == 0 && kinematics.Others.Any(one => one.Name == input.Name))];
        bool IsModulus(Field scalar) => task.HasUnits && scalar.Dimension == task.Problem.Target.Dimension;
        IEnumerable<Expression> named = scalars.Where(scalar => scalar.Count > 1 || IsModulus(scalar))
            .Take(Tuning.Energies.MostMultipliers).Select(scalar => task.Scope.Names[scalar.Name]);

        // A modulus that is given as a constant is meant to be used, and would lose to a plain number that costs less.
        Multipliers = scalars.Any(scalar => scalar.Count == 1 && IsModulus(scalar)) ? [.. named] : [1, .. named];
        var reader = new FormReader(kinematics, new InputValues(task.All.Inputs, task.All.Count));
        IEnumerable<EnergyForm> forms = kinematics.IsFinite
            ? new DeformationForms(reader).All().Concat(StrainForms.All(reader, hasVaryingScalars: false))
            : StrainForms.All(reader, scalars.Any(scalar => scalar.Count > 1));
        Forms = [.. forms.DistinctBy(form => form.Key)];
        _forms = Forms.ToDictionary(form => form.Key);
        if (Model is not null && !ModelTemplates.IsAmong(Model, Forms))
        {
            throw new InputException(
                $"The model {Model} needs a deformation as its argument, and one with fibres needs their directions as inputs.");
        }
    }

    public Kinematics Kinematics { get; }

    public IReadOnlyList<EnergyForm> Forms { get; }

    public IReadOnlyList<Expression> Multipliers { get; }

    /// <summary>Where the user has named a model: that name. Only its terms are then listed.</summary>
    public string? Model { get; }

    /// <summary>Those without inner constants.</summary>
    public IEnumerable<LawTerm> Plain =>
        Listed.Where(form => form.Curve is null).SelectMany(form => Multipliers.Select(multiplier => form.Term(multiplier, [])));

    /// <summary>Those with inner constants, once for each start.</summary>
    public IEnumerable<LawTerm> Curved =>
        from form in Listed from start in form.Starts from multiplier in Multipliers select form.Term(multiplier, start);

    private IEnumerable<EnergyForm> Listed => Forms.Where(form => Model is null || ModelTemplates.Has(Model, form));

    /// <summary>Null for a term of the user's own.</summary>
    public EnergyForm? FormOf(LawTerm term) =>
        term.IsGiven ? null : _forms.GetValueOrDefault((term.Curves is [var curve] ? curve.Form : term.Structure).Text);

    /// <summary>The plain terms as a source, from which equivalent forms are sought.</summary>
    public ITermSource Source(int rows) => new PlainSource(this, rows);

    private sealed class PlainSource(EnergyTerms terms, int rows) : ITermSource
    {
        public IReadOnlyList<TermFamily> List(TermBudget budget) => [.. terms.Plain.Select(
            term => TermFamily.Single(new Word(term.Scalar.ConstantValue == 1 ? term.Structure : term.Base,
                default) { Cost = term.Cost }, budget.Rows?.Length ?? rows))];
    }
}
