using System.Globalization;

namespace Tensite.Cli.Mpi;

/// <summary>What the environment says about an MPI launcher that started this process among others.</summary>
/// <param name="Ranks">How many it started, or null if only its library can tell.</param>
/// <param name="Libraries">Those that may speak its protocol, likeliest first.</param>
internal sealed record Launcher(int? Ranks, string[] Libraries)
{
    public const string LibraryVariable = "TENSITE_MPI", Off = "off";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    // Cray's MPICH has a library for each compiler, and all have MPICH's C interface.
    private static readonly string[] Cray = ["libmpi_cray.so.12", "libmpi_gnu.so.12", "libmpi_gnu_123.so.12"];

    /// <summary>Null without a launcher, with a single rank, or where the user has turned MPI off.</summary>
    public static Launcher? Detect(Func<string, string?> variable)
    {
        string? named = variable(LibraryVariable) is { Length: > 0 } library ? library : null;
        Launcher? found = Recognise(variable, isNamed: named is not null);
        if (found is null or { Ranks: <= 1 } || named == Off)
        {
            return null;
        }

        return named is null ? found : found with { Libraries = [named] };
    }

    public static int? Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static Launcher? Recognise(Func<string, string?> variable, bool isNamed)
    {
        int? ofPmi = Number(variable("PMI_SIZE")), ofSlurm = Number(variable(SlurmStep.TasksVariable));
        if (Number(variable("OMPI_COMM_WORLD_SIZE")) is { } ofOpenMpi)
        {
            return new(ofOpenMpi, OpenMpi);
        }

        // Cray's mpiexec and aprun, or srun --mpi=cray_shasta.
        if (variable("PALS_RANKID") is not null)
        {
            string[] ofModule = variable("CRAY_MPICH_DIR") is { } folder ? [$"{folder}/lib-abi-mpich/libmpi.so.12"] : [];
            return new(ofPmi ?? ofSlurm, [.. ofModule, .. Cray, .. Mpich, .. OpenMpi]);
        }

        // mpiexec of MPICH and of Intel, or srun --mpi=pmi2.
        if (ofPmi is not null)
        {
            return new(ofPmi, [.. Mpich, .. Cray, .. OpenMpi]);
        }

        // srun --mpi=pmix. A plain srun serves only a library that was built for Slurm, so that must be named.
        return ofSlurm is not null && (isNamed || variable("PMIX_RANK") is not null)
            ? new(ofSlurm, [.. OpenMpi, .. Mpich, .. Cray])
            : null;
    }
}
