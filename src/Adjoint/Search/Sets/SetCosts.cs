using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Search.Marching;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Search.Sets;

/// <summary>What the steps of polynomial sets cost for one system, and the degrees that it can afford.</summary>
/// <remarks>
/// Work is counted and never timed, so that no result depends on the machine. A unit is about a millisecond.
/// </remarks>
internal sealed class SetCosts
{
    public const int MaxDegree = 12;

    // The first attempt may spend so much on a step's products, and each later one so much.
    private const double FirstStepWork = 0.1,
        LaterStepWork = 1;

    // A system whose sets of degree two cost more than this for a step is left to the linear method.
    private const double MostStepWork = 50;
    private const int MostTerms = 20_000;

    // The work for one pair of terms in one product, for one instruction, and for one term of a matrix product.
    private const double PairWork = 2e-5,
        InstructionWork = 4e-3,
        MatrixWork = 4e-4;

    // A function's series takes about so many products.
    private const int ProductsInFunction = 6;

    private readonly Dictionary<int, Monomials> monomials = [];
    private readonly int inputs;
    private readonly int products;
    private readonly double overhead;

    public SetCosts(Request request)
    {
        CompiledSystem system = FirstEquations(request);
        inputs = system.Inputs.Length;
        Instruction[] program = system.Slopes.Instructions;
        products = Math.Max(1, program.Sum(step => Products(step, program)));
        overhead =
            InstructionWork * (program.Length + system.Jacobian.Instructions.Length + 2 * products)
            + MatrixWork * system.Dimension * (system.JacobianEntries.Length + 4.0 * system.Dimension);
        FirstDegree = DegreeWithin(FirstStepWork);
        LastDegree = DegreeWithin(LaterStepWork);
    }

    public int FirstDegree { get; }

    public int LastDegree { get; }

    public bool IsAffordable => Allows(FirstDegree) && StepWork(FirstDegree) <= MostStepWork;

    /// <summary>Whether a set of this degree fits in memory.</summary>
    public bool Allows(int degree) =>
        inputs > 0 && degree is >= 1 and <= MaxDegree && Terms(inputs, degree) <= MostTerms;

    public double StepWork(int degree) => overhead + ProductWork(degree);

    public Monomials MonomialsOf(int degree)
    {
        if (!monomials.TryGetValue(degree, out Monomials? known))
        {
            monomials[degree] = known = new(inputs, degree);
        }

        return known;
    }

    // The first mode stands for all, so that the degrees do not depend on how far the run goes.
    private static CompiledSystem FirstEquations(Request request)
    {
        if (!request.Problem.IsSwitched)
        {
            return request.System;
        }

        var origin = new Origin(request.Problem, request.From, request.System.InitialValues(CompiledSystem.CheckBits));
        return new ProvedRun(origin, QrFrames.Guide, new(request.Problem, [], request.Direction)).System;
    }

    private static int Products(Instruction step, Instruction[] program) =>
        step.Operation switch
        {
            Operation.Multiply => program[step.Left].Operation == Operation.Constant
            || program[step.Right].Operation == Operation.Constant
                ? 0
                : 1,
            Operation.Square => 1,
            > Operation.Square => ProductsInFunction,
            _ => 0,
        };

    private static double Terms(int variables, int degree) =>
        Enumerable.Range(1, degree).Aggregate(1.0, (count, next) => count * (variables + next) / next);

    // The pairs of terms whose product is kept are as many as the monomials in twice the variables.
    private double ProductWork(int degree) => PairWork * products * Terms(2 * inputs, degree);

    private int DegreeWithin(double work) =>
        Enumerable.Range(2, MaxDegree - 1).LastOrDefault(degree => Allows(degree) && ProductWork(degree) <= work, 2);
}
