using Certode.Adjoint.Proof.Steps;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Sees each step of one <see cref="March"/>, in order, after the march has accepted it.</summary>
internal interface IStepObserver
{
    void Add(ProvedStep step);
}
