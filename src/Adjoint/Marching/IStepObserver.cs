namespace Certode.Adjoint;

/// <summary>Sees each step of one <see cref="March"/>, in order, after the march has accepted it.</summary>
internal interface IStepObserver
{
    void Add(StepBounds step);
}
