using Tensite.Execution;
using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>
/// One population, and the cycle of figure 1(c) of the paper. A generation is laid out as elites, offspring and copies of the
/// seed individual. Every place draws from its own random stream, so the hosts and the generation are the whole state.
/// </summary>
internal sealed class Island
{
    // Of the default strategy's parents, those that come from the front of accuracy against complexity.
    private const double FrontShare = 0.35;

    // Enough work to be worth handing to a thread.
    private const int ValuesPerBatch = 24_000;

    // Keeps the batches of a published generation many enough to even out. A guided pair is a batch by itself.
    private const int MostPairsPerBatch = 16;

    private readonly EvolutionSetup _setup;
    private readonly EvolutionSettings _settings;
    private readonly ChromosomeLayout _layout;
    private readonly Ranking _ranking;
    private readonly int _pairsPerBatch;
    private readonly double _parsimony;
    private readonly byte[] _seed;
    private Population _parents, _children;
    private Fitness _seedFitness;
    private int _seedDrawnFor = -1;
    private bool _isDrawn, _isEvaluated;

    public Island(EvolutionSetup setup, int index)
    {
        (_setup, _settings, _layout, Index) = (setup, setup.Settings, setup.Host, index);
        _parents = new Population(_settings.Population, _layout.Size);
        _children = new Population(_settings.Population, _layout.Size);
        _ranking = new Ranking(_settings.Population, _settings.TournamentSize, distinct: _settings.IsGuided);
        _pairsPerBatch = _settings.IsGuided ? 1 : Math.Clamp(ValuesPerBatch / setup.Task.Weighting.Length, 1, MostPairsPerBatch);
        _parsimony = _settings.ParsimonyOf(index);
        _seed = new byte[_layout.Size];
        HallOfFame = new HallOfFame(_layout);
    }

    private enum Purpose
    {
        FirstGeneration,
        Offspring,
        Seed,
    }

    public int Index { get; }

    public int Generation { get; private set; }

    public HallOfFame HallOfFame { get; }

    // The default strategy leaves every other island to find forms that owe nothing to the other stages.
    private int SeedCopies => _settings.IsGuided && Index % 2 == 1 ? 0 : _settings.SeedIndividuals;

    // The published algorithm ends at the first exact fit.
    private bool HasFinished => !_settings.IsGuided && HallOfFame.BestFitness.Residual < _settings.Threshold;

    private int OffspringEnd => _settings.Population - SeedCopies;

    /// <summary>Evolves up to a generation. A stop leaves the last whole generation in place.</summary>
    public void Evolve(int until, WorkerPool workers)
    {
        bool mayGoOn = _isEvaluated || EvaluateAll(workers);
        while (mayGoOn && Generation < until && !HasFinished)
        {
            mayGoOn = NextGeneration(workers);
        }
    }

    /// <summary>The best hosts, for the next island.</summary>
    public IEnumerable<byte[]> Emigrants() =>
        Enumerable.Range(0, _isEvaluated ? _settings.Migrants : 0).Select(rank => _parents[_ranking[rank]].ToArray());

    /// <summary>Puts hosts from another island in the places of the worst.</summary>
    public void Receive(IReadOnlyList<byte[]> immigrants, FitnessEvaluator evaluator)
    {
        for (int i = 0; i < immigrants.Count; i++)
        {
            _parents.Set(_ranking[_settings.Population - 1 - i], immigrants[i], Score(immigrants[i], evaluator));
        }

        Rank();
    }

    public void Write(BinaryWriter writer)
    {
        DrawFirstGeneration();
        writer.Write(Generation);

        // What a half-evaluated first generation put there depends on the moment of the stop.
        (Generation > 0 || _isEvaluated ? HallOfFame : new HallOfFame(_layout)).Write(writer);
        for (int i = 0; i < _settings.Population; i++)
        {
            _layout.Write(writer, _parents[i]);
        }
    }

    public Island Read(BinaryReader reader)
    {
        (Generation, _isDrawn) = (reader.ReadCount(_settings.Generations), true);
        HallOfFame.Read(reader);
        for (int i = 0; i < _settings.Population; i++)
        {
            _layout.Read(reader, _parents[i]);
        }

        return this;
    }

    private bool NextGeneration(WorkerPool workers)
    {
        int hostsPerBatch = 2 * _pairsPerBatch, batches = (OffspringEnd - _settings.Elites + hostsPerBatch - 1) / hostsPerBatch;
        bool isWhole = workers.ForEach(1 + batches, (worker, batch) =>
        {
            if (batch == 0)
            {
                KeepElites();
                InjectSeeds(_children, Generation + 1, worker);
                return;
            }

            int start = _settings.Elites + (batch - 1) * hostsPerBatch;
            for (int place = start; place < Math.Min(start + hostsPerBatch, OffspringEnd); place += 2)
            {
                BreedPair(place, worker);
            }
        });
        if (isWhole)
        {
            (_parents, _children, Generation) = (_children, _parents, Generation + 1);
            Rank();
        }

        return isWhole;
    }

    private void BreedPair(int place, Worker worker)
    {
        RandomStream random = Stream(Purpose.Offspring, Generation, place);
        Span<byte> a = worker.Pair.AsSpan(0, _layout.Size), b = worker.Pair.AsSpan(_layout.Size);

        // Selection and replication.
        Fitness mother = Select(a, worker, ref random), father = Select(b, worker, ref random);

        // Modification and crossover of the hosts, then modification of their plasmids.
        _layout.Modify(a, worker.Scratch, ref random);
        _layout.Modify(b, worker.Scratch, ref random);
        _layout.Cross(_settings.Crossovers, a, b, worker.Scratch, ref random);
        _layout.ModifyPlasmids(a, _settings.Ablation.PlasmidRetention, worker.Scratch, ref random);
        _layout.ModifyPlasmids(b, _settings.Ablation.PlasmidRetention, worker.Scratch, ref random);

        // The unit check, tensor linear regression and the loss.
        _children.Set(place, a, Evaluate(a, mother, worker, ref random));
        if (place + 1 < OffspringEnd)
        {
            _children.Set(place + 1, b, Evaluate(b, father, worker, ref random));
        }
    }

    // A long approximation outscores every step towards a short law, so the default strategy also breeds from the front.
    private Fitness Select(Span<byte> copy, Worker worker, ref RandomStream random)
    {
        bool breedsFromFront = _settings.IsGuided && random.NextDouble() < FrontShare;
        if (breedsFromFront && HallOfFame.Draw(ref random) is { } simple)
        {
            simple.CopyTo(copy);
            return Score(copy, worker.Evaluator);
        }

        int winner = _ranking.Tournament(ref random);
        _parents[winner].CopyTo(copy);
        return _parents.Fitness[winner];
    }

    // The guided evolution also mutates the tree, and optimizes the constants of a gene that this made new.
    private Fitness Evaluate(Span<byte> host, Fitness parent, Worker worker, ref RandomStream random)
    {
        if (!_settings.IsGuided)
        {
            return Score(host, worker.Evaluator);
        }

        int mutated = _layout.MutateTree(host, parent.Used, worker.Scratch, ref random);
        Fitness fitness = Score(host, worker.Evaluator);
        bool isNew = fitness.Uses(mutated) && fitness.Score != parent.Score;
        return isNew ? worker.Optimizer.Optimize(host, fitness, mutated, parent.Score) : fitness;
    }

    private Fitness Score(ReadOnlySpan<byte> host, FitnessEvaluator evaluator)
    {
        evaluator.Parsimony = _parsimony;
        return evaluator.Score(host);
    }

    private void KeepElites()
    {
        for (int rank = 0; rank < _settings.Elites; rank++)
        {
            _children.Set(rank, _parents[_ranking[rank]], _parents.Fitness[_ranking[rank]]);
        }
    }

    private void InjectSeeds(Population population, int generation, Worker worker)
    {
        int turn = generation / _settings.SeedInterval;
        if (SeedCopies > 0 && turn != _seedDrawnFor)
        {
            RandomStream random = Stream(Purpose.Seed, turn, 0);
            SeedIndividual.Draw(_setup, worker.Evaluator.Decoder, _seed, ref random);
            SeedIndividual.Plant(_setup, _seed, best: turn <= 1, ref random);
            (_seedFitness, _seedDrawnFor) = (Score(_seed, worker.Evaluator), turn);
        }

        for (int place = OffspringEnd; place < _settings.Population; place++)
        {
            population.Set(place, _seed, _seedFitness);
        }
    }

    private void DrawFirstGeneration()
    {
        for (int place = 0; !_isDrawn && place < _settings.Population; place++)
        {
            RandomStream random = Stream(Purpose.FirstGeneration, 0, place);
            _layout.Draw(_parents[place], ref random);
        }

        _isDrawn = true;
    }

    // Of the first generation, or of one from a checkpoint. What a stop leaves unevaluated counts as invalid.
    private bool EvaluateAll(WorkerPool workers)
    {
        DrawFirstGeneration();
        Array.Fill(_parents.Fitness, Fitness.Invalid);
        int count = _settings.Population;
        if (Generation == 0)
        {
            InjectSeeds(_parents, 0, workers.First);
            count = OffspringEnd;
        }

        _isEvaluated = workers.ForEach(
            count, (worker, place) => _parents.Fitness[place] = Score(_parents[place], worker.Evaluator));
        Rank();
        return _isEvaluated;
    }

    private void Rank()
    {
        _ranking.Update(_parents.Fitness);
        foreach (int place in _ranking.Valid)
        {
            // Islands are compared under one charge for each symbol.
            Fitness own = _parents.Fitness[place];
            double surcharge = (_parsimony - _settings.Parsimony) * own.Complexity;
            HallOfFame.Offer(_parents[place], own with { Score = own.Score - surcharge });
        }

        HallOfFame.FindFront();
    }

    private RandomStream Stream(Purpose purpose, int generation, int place) =>
        RandomStream.For(_setup.Task.Options.Seed, (long)purpose, Index, generation, place);
}
