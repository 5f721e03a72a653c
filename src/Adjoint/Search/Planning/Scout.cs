using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Planning;

/// <summary>
/// Goes on from where a march stands in plain doubles, to extend a growth curve at a small share of the cost of proved steps. It
/// gives up where the equations are stiff, and where its steps shrink as they do before a singularity.
/// </summary>
internal sealed class Scout
{
    // It leaves the last so many octaves before the shortest step to proved steps.
    private const int OctavesAboveShortest = 32;

    // Its tolerance follows a decay to so many bits below a component's largest size.
    private const int FollowedBits = 20;

    private readonly Request request;
    private readonly GrowthCurve growth;
    private readonly RoughMarch rough;
    private readonly Pace pace = new();

    public Scout(March march, GrowthCurve growth)
    {
        this.growth = growth;
        request = march.Request;
        Sizes = new ToleranceFloors(march.Plan.Floors);
        march.Floors.Peaks.CopyTo(Sizes.Peaks, 0);
        double timeScale = new StartPoint(request.System, march.State).TimeScale(new(request.System));
        rough = new RoughMarch(request.System, march.State.Time, march.State.State, timeScale);
        Position = march.Position;
    }

    /// <summary>The share of the run that it has reached.</summary>
    public double Position { get; private set; }

    public MarchState State => MarchState.Begin(rough.Time, rough.State);

    public ToleranceFloors Sizes { get; }

    public bool HasArrived => rough.Time == request.To;

    /// <summary>Takes one step, or returns false if it has arrived or should go no further.</summary>
    public bool TryStep()
    {
        if (HasArrived || pace.Hopeless is not null || growth.Rise > MarchPlan.MaxBits)
        {
            return false;
        }

        long[] floors = new long[Sizes.Peaks.Length];
        for (int c = 0; c < floors.Length; c++)
        {
            floors[c] = Sizes.Typical(c).IsZero ? ScaledLanes.Vanishing : Sizes.Typical(c).Exponent - FollowedBits;
        }

        if (!rough.TryStep(request.To, StepLength.Log2(request.MinLength(Position)) + OctavesAboveShortest, floors))
        {
            return false;
        }

        for (int c = 0; c < floors.Length; c++)
        {
            Sizes.Peaks[c] = Magnitude.Max(Sizes.Peaks[c], rough.Size(c));
        }

        Position = request.Position(rough.Time);
        growth.Add(rough.Scale, rough.Carry, Position, Sizes);
        pace.Add(Position);
        return true;
    }
}
