using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Search.Steps;

internal sealed partial class StepController
{
    // Each holds registers for its degrees, and a run tends to return to its last few modes.
    private const int KeptModes = 16;

    private readonly List<StepController> modes = [];

    /// <summary>A controller like this one for the equations of a mode. It shares this one's threads, and ends with it.</summary>
    public StepController For(CompiledSystem mode)
    {
        if (mode == system)
        {
            return this;
        }

        StepController found = modes.Find(known => known.system == mode) ?? new(mode, family, workspace, token);
        modes.Remove(found);
        modes.Add(found);
        modes.RemoveRange(0, Math.Max(0, modes.Count - KeptModes));
        return found;
    }
}
