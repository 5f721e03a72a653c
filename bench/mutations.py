#!/usr/bin/env python3
"""Leaves each term of the bound out in turn, and checks that a test then fails (docs/internals/testing.md).

A temporary copy of the sources is rewritten so that an environment variable picks the term, and is built once.
Prints a Markdown table. Exits with 1 if a term's absence goes unnoticed, and with 2 if the run itself fails.
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
SWITCH = """namespace Certode.Arbitrary;
internal static class Mutant
{
    public static readonly string? Name = Environment.GetEnvironmentVariable("CERTODE_MUTANT");
}
"""

# The tests that should notice, as a project and a filter.
PLAIN = "Galerkin", "StepOracleTests&FullyQualifiedName~Enclosed"
STEP = "Adjoint", "StepBoundsTests"
FLOW = "Adjoint", "FlowTests"
STIFF = "Adjoint", "StiffBoundsTests"
MAJORANT = "Adjoint", "MajorantTests"
PASSES = "Adjoint", "Tests.Passes"
GARBAGE = "Adjoint", "GarbageTests"
SOLVES = "Adjoint", "KnownSolutionTests"
BOXES = "Adjoint", "UncertainDataTests"
ALGEBRA = "Dynamics", "AlgebraTests"
CONDITIONS = "Dynamics", "ConditionTests"
DERIVATIVES = "Dynamics", "SensitivityTests"
ORBITS = "Dynamics", ".OrbitTests"
CROSSINGS = "Adjoint", "RandomSwitchTests"
SWITCHES = "Adjoint", "Switching.SwitchTests"
POWERS = "Adjoint", "Switching.PowerTests"
MODELS = "Adjoint", "Sets.ModelTests"
SETS = "Adjoint", "Sets.RandomSetTests&FullyQualifiedName!~WholeSolves"


class Term(NamedTuple):
    label: str
    name: str
    file: str
    place: str  # Source text that occurs once in the file, with the term's expression between « and ».
    without: str
    tests: tuple


ZERO, ZEROS = "Magnitude.Zero", "new Magnitude[{}.Length]".format
TERMS = [
    Term("P1", "the radius of the residual at the nodes", "Stages",
         "«residual.UpperMagnitude»", "residual.MidpointMagnitude", PLAIN),
    Term("P1", "the radius of U(1)", "Stages",
         "«ends[c].Lane(0, Precision)»", "Ball.Exact(ends[c].Lane(0, Precision).Midpoint, Precision)", PLAIN),
    Term("P1", "the jump j", "StepProver", "«step.Jump[c].UpperMagnitude»", ZERO, SOLVES),
    Term("P2", "the errors of the Legendre coefficients", "Stages", "exponents[index], «errors[index]»", ZERO, PLAIN),
    Term("P3", "the range of U about its mean", "StepField", "«Polynomial.Deviations.Dot(c, legendre)»", ZERO, STEP),
    Term("P3", "the growth of P_k on an ellipse", "Ellipse",
         "value *= «Magnitude.FromDouble(ratio)»", "Magnitude.One", STEP),
    Term("P3", "the range of t on an ellipse", "StepField",
         "«Magnitude.FromDouble(ellipse.Major)»", "Magnitude.One", STEP),
    Term("P4", "K in B_R", "StepField", "residual[c] = «slope» +", ZERO, STEP),
    Term("P4", "F in B_R", "StepField", "«(Span.HalfDisc * shared.Slopes[c]).UpperMagnitude»", ZERO, SOLVES),
    Term("P4", "the radius of A on an ellipse", "StepField", "Math.Abs(sizes[entry]), «radii[entry]»", "0", STEP),
    Term("P5", "the weights of the norm", "WeightedNorm", "«share / weights[column]»", "error", FLOW),
    Term("P6", "the remainder of the series", "SeriesFlow", "norm.Widen(sumRadius, «remainder»)", "0", FLOW),
    Term("P6", "the radii of its terms", "SeriesFlow",
         "UpperBound.Sum(«termRadius[index]», UpperBound.Unit *", "0", FLOW),
    Term("P7", "the radius of A's diagonal", "GrowthBounds", "+ «matrix.Radius[index]»", "0", STEP),
    Term("P7", "the largest of the powers", "MajorantPowers",
         "MaxNative(«own.Largest.Lower», lower)", "lower", MAJORANT),
    Term("P7", "the earlier rows that a power reaches", "MajorantPowers",
         "start = «firstRows[start]»", "start", MAJORANT),
    Term("P7", "the later rows that it reaches", "MajorantPowers", "end = «endRows[end - 1]»", "end", MAJORANT),
    Term("P7", "the later terms of G", "MajorantFlow", "(bounds.Growth, tails, «1»)", "0", MAJORANT),
    Term("P7", "the later terms of J", "MajorantFlow", "(bounds.Integral, tails, «length»)", "0", MAJORANT),
    Term("P7", "the later terms of E", "MajorantFlow", "(flow, tails, «1»)", "0", MAJORANT),
    Term("P7", "the growth of the later terms", "MajorantPowers", "Math.Max(vector[row], «sum»)", "0", MAJORANT),
    Term("P7", "the doubling of G", "GrowthBounds", "Raise(growth, «product»)", "growth.AsSpan()", MAJORANT),
    Term("P7", "the doubling of J", "GrowthBounds",
         "Sum(integral, «product», integral)", "new double[count].AsSpan()", MAJORANT),
    Term("P8", "the growth along the path", "DefectBounds",
         "«PathGrowth.TryApply(field, nested, error)»", "true", STEP),
    Term("P8", "the tail of its series", "PathGrowth", "Sum(sum[c], «Tolerance * sum[c]»)", "0", FLOW),
    Term("P9", "Λr in the bound on R", "DefectBounds", "residual[c] = «atNodes[c]» +", ZERO, STEP),
    Term("P9", "the Lebesgue constant", "DefectBounds", "«lebesgue» * step.Residual[c]", "Magnitude.One", STEP),
    Term("P9", "the interpolation error in the bound on R", "DefectBounds", "+ «between[c]»", ZERO, STEP),
    Term("P9", "its factor 2(1 + Λ)", "DefectBounds",
         "«(Magnitude.One + lebesgue).ScaleByPowerOfTwo(1)»", "Magnitude.One", STEP),
    Term("P9", "the tail's later terms", "Ellipse", "«Magnitude.Pow(InverseParameter, stride)»", ZERO, FLOW),
    Term("P10", "the unsolved part 2Gr", "DefectBounds", "«step.Residual[c].ScaleByPowerOfTwo(1)»", ZERO, STEP),
    Term("P10", "the rule's error", "DefectBounds", "error[c] *= «factor»", ZERO, SOLVES),
    Term("P10", "its factor 16/3", "DefectBounds",
         "«Magnitude.FromDouble(16) / Magnitude.FromDouble(3)»", "Magnitude.One", STEP),
    Term("P10", "its factor G", "DefectBounds", "«Radii.Apply(growth.Growth, field.Scale, error)»", "error", STEP),
    Term("P11", "J times the interpolation error", "DefectBounds",
         "«Radii.Apply(growth.Integral, field.Scale, between)»", ZEROS("between"), SOLVES),
    Term("P11", "JΛr", "DefectBounds", "«Radii.Apply(growth.Integral, field.Scale, atNodes)»", ZEROS("atNodes"), STEP),
    Term("P12", "the truncation E", "StepFlow", "sampleError, «truncation»)", "0", STEP),
    Term("P12", "the samples' error α", "StepFlow", "«norm.OfEntries(errors) / pieces»", "0", STEP),
    Term("P12", "the rounding γ", "PieceFlow", "«(size + nodes + 6) * 2 * UpperBound.Unit»", "0", FLOW),
    Term("P12", "the unsolved difference D", "PieceFlow", "«Norm(norm, next)»", "0", FLOW),
    Term("P12", "the stability constant Γ", "PieceFlow", "«rule.Stability(rate)»", "1", FLOW),
    Term("P13", "the errors of U at the samples", "SamplePoints",
         "«error * UpperBound.Allowance(Terms + 4)»", "0", FLOW),
    Term("P13", "its terms past the degree 39", "SamplePoints", "largest.Exponent) + «tail»", ZERO, FLOW),
    Term("P14", "the drift of U on a piece", "StepFlow", "«drifts[c] * offset»", "Disc.Zero", STEP),
    Term("P14", "the drift of t on a piece", "StepFlow", "middles.Positions[piece] + «offset»", "Disc.Zero", STEP),
    Term("P15", "the tail of A's series", "DualCheck", "«guess[row].Tail * tailFactor»", "0", STIFF),
    Term("P16", "the jumps of Z", "DualCheck", "«Math.Abs(alternating - current[index])»", "0", STIFF),
    Term("P16", "the residual at the nodes", "DualCheck", "atNodes[row] = «computedResidual»", "0", STIFF),
    Term("P16", "the jump to a dropped column", "DualCheck", "jump[index] = «Math.Abs(current[index])»;", "0", STIFF),
    Term("P16", "the residual in a dropped column", "DualCheck", "«couplings.Feeds(isLive, column)»", "false", STIFF),
    Term("P17", "the later terms of A", "JacobianSeries",
         "sum += «Math.Abs(coefficients[entry * Nodes + k])»", "0", STIFF),
    Term("P18", "the later terms in the basis", "JacobianSeries", "Sum(radius[index], «term[index]»)", "0", STIFF),
    Term("P18", "the error of the inverse", "BasisGrowth", "«2 * defect» * peaks", "0", STIFF),
    Term("P18", "the shear of a pair", "BasisGrowth", "«UpperBound.Lift(shear)» / 2", "0.0", STIFF),
    Term("T1", "the widening of the range by r", "Curvature", ".Widen(«radius[index]»)", ZERO, BOXES),
    Term("T1", "the second of two mixed derivatives", "Curvature", "«left[second] * right[first]»", ZERO, BOXES),
    Term("T2", "G times the error at the start", "Tube",
         "«Radii.Apply(step.Growth, step.Scale, Bound)»", "Bound", BOXES),
    Term("T2", "J times the bound on R", "Tube",
         "«Radii.Apply(step.GrowthIntegral, step.Scale, step.Residual)»", ZEROS("Bound"), PASSES),
    Term("T2", "the check that r maps into itself", "Tube", "«Radii.AreWithin(radius, guess)»", "true", PASSES),
    Term("T2", "the discretisation, in the tube", "Tube",
         "Radii.Sum(«step.Discretisation», step.Roundoff)", ZEROS("Bound"), SOLVES),
    Term("T2", "the round-off, in the tube", "Tube", "step.Discretisation, «step.Roundoff»)", ZEROS("Bound"), SOLVES),
    Term("T2", "ν, in the tube", "Tube", "step.Roundoff), «nonlinear»)", ZEROS("Bound"), BOXES),
    Term("T3", "the rounding of the initial values", "ErrorSet",
         "[index] = «radii[index]»", "isUncertain[index] ? radii[index] : " + ZERO, SOLVES),
    Term("T3", "the linear term", "ErrorSet", "Radii.Sum(«image.Hull()», box)", ZEROS("box"), BOXES),
    Term("T3", "the radius of its product", "ErrorSet",
         "«Radii.Apply(product.Radius, inputs.Extent)»", ZEROS("box"), PASSES),
    Term("T4", "the earlier error, in the frame", "ErrorSet",
         "Radii.Sum(«imageHull», loose)", ZEROS("box"), SOLVES),
    Term("T4", "the earlier error, in the box", "ErrorSet",
         "«Radii.Apply(absolute, Rescaling.Up(box, shift))»", ZEROS("box"), SOLVES),
    Term("T4", "the radius of M, in the frame", "ErrorSet", "«Radii.Apply(matrix.Radius, hull)»", ZEROS("box"), PASSES),
    Term("T4", "the leftover of a carried frame", "ErrorSet", "image, «loose», nextBox, worn", "fresh", PASSES),
    Term("M3", "the rounding of the frame's image", "ErrorSet", "spill), «Rounding(hull)»", ZEROS("box"), PASSES),
    Term("T5", "the new error, in the frame", "ErrorSet", "«Radii.Apply(transposed, loose)»", ZEROS("box"), SOLVES),
    Term("T5", "the leftover", "ErrorSet",
         "«Radii.Apply(product, box)»", ZEROS("box"), GARBAGE),
    Term("S1", "the entries dropped from a frame", "Parallelepiped", "«dropped[row] * Extent[column]»", ZERO, PASSES),
    Term("D1", "the data, in the dual", "DualPass", "Charge(«initialBound», data)", ZEROS("data"), SOLVES),
    Term("D1", "the discretisation, in the dual", "LedgerEntry",
         "«Rescaling.Down(step.Discretisation, step.Scale)»", ZEROS("start"), SOLVES),
    Term("D1", "the round-off, in the dual", "LedgerEntry",
         "«Rescaling.Down(step.Roundoff, step.Scale)»", ZEROS("start"), SOLVES),
    Term("D1", "ν, in the dual", "LedgerEntry", "«Rescaling.Down(nonlinear, step.Scale)»", ZEROS("start"), BOXES),
    Term("D1", "the dual's growth", "DualPass", "dual, «entry.Matrix», spare", "FloatMatrix.Identity(size)", SOLVES),
    Term("D2", "the dual's defect", "LedgerEntry", "«Radii.Apply(slack, start)»", ZEROS("start"), PASSES),
    Term("D3", "the entries dropped from the dual", "DualPass", "«vector[column] * bound[column]»", ZERO, PASSES),
    Term("D4", "the rounding of a functional", "Functional",
         "«(error + weights[index].Radius) * run.Bound[index]»", ZERO, BOXES),
    Term("J1", "the check of a step's equations", "ProvedPath", "«step.System == System»", "true", GARBAGE),
    Term("J1", "the check of its time", "ProvedPath", "«step.Start == Time»", "true", GARBAGE),
    Term("J1", "the check of its state", "ProvedPath", "«step.State.SequenceEqual(state)»", "true", GARBAGE),
    Term("B2", "the check that the origins hold the initial values", "Coverage",
         "«Radii.Largest(excess).IsZero»", "true", GARBAGE),
    Term("V1", "the check that the formulas are analytic", "SmoothFunction",
         "!«IsAnalytic(program.Values, box)»", "true", ALGEBRA),
    Term("V1", "the margin about the box", "SmoothFunction",
         "ball => «ball.Widen(Magnitude.PowerOfTwo(-bits))»", "ball", ALGEBRA),
    Term("V2", "the derivative of a derived initial value", "Variation",
         "«!Follows(definition)»", "true", DERIVATIVES),
    Term("V3", "the motion of a crossing", "TangentJump", "«graph.Multiply(lead, delay)»", "graph.Zero", DERIVATIVES),
    Term("V3", "a reset at a known time", "Transition", "«instant.Crossed is null»", "false", DERIVATIVES),
    Term("V3", "the ban on using the input's value", "Course",
         "«!Formulas.Problem.MovesWithInput(c)»", "true", DERIVATIVES),
    Term("V3", "the check that nearby solutions share a zero", "Instant",
         "&& «StaysZero(earlier)»", "true", DERIVATIVES),
    Term("V3", "the ban on undecided kinks", "ModeBuilder", "«Formulas.Problem.Tangents > 0»", "false", DERIVATIVES),
    Term("V3", "the ban on ending within a crossing", "ProvedPath.Switching",
         "«Origin.Problem.Tangents == 0»", "true", DERIVATIVES),
    Term("L1", "the radii of the matrix", "Elimination", "«factor * matrix»", "factor * matrix.Midpoint", ALGEBRA),
    Term("L2", "the rest of a row", "Gershgorin", "«Sum(sizes[i])»", ZERO, ALGEBRA),
    Term("L2", "the radius of the diagonal", "Gershgorin", "«re[i, i].Radius + im[i, i].Radius»", ZERO, ALGEBRA),
    Term("L2", "the hull of a cluster", "Gershgorin", "«Array.Exists(cluster, disc.MayMeet)»", "false", ALGEBRA),
    Term("L3", "the check of the mirror image", "Gershgorin", "«mirror.MayMeet(other)»", "false", ALGEBRA),
    Term("Z1", "the check that N lies in Z", "ProvedZero", "«box.Contains(image)»", "true", ALGEBRA),
    Term("Z1", "the derivative's range over the box", "ProvedZero",
         "«map.Derivative([.. box, .. parameters])»", "map.Derivative([.. box.Midpoint, .. parameters])", ALGEBRA),
    Term("Z1", "the range of the parameters", "ProvedZero",
         "«parameters - parameters.Midpoint»", "0 * parameters", ALGEBRA),
    Term("Z3", "the hull of the parts", "Finding",
         "«BallVector.Hull(lower.Unknowns, upper.Unknowns)»", "lower.Unknowns", CONDITIONS),
    Term("Z3", "the agreement of their stability", "Finding",
         "«lower.Stability == upper.Stability»", "true", CONDITIONS),
    Term("Q1", "the check that t does not occur", "Rest", "«model.IsAutonomous»", "true", CONDITIONS),
    Term("Q1", "the check of the resets' guards", "Rest",
         "!«Model.IsClearOfResets([.. zero.Enclosure, .. zero.Parameters])»", "true", CONDITIONS),
    Term("Q1", "the strict sign for stability", "Finding", "«rate.IsNegative»", "!rate.IsPositive", CONDITIONS),
    Term("Q1", "the strict sign for instability", "Finding", "«rate.IsPositive»", "!rate.IsNegative", CONDITIONS),
    Term("O1", "the direction of the crossing", "FreeOrbit", "«Section.IsCrossedIn(InputsOf(box))»", "true",
         CONDITIONS),
    Term("O2", "the check of the least period", "Flow", "|| !«IsAway(stretch)»", "true", CONDITIONS),
    Term("O3", "the quotient by the flow", "Multipliers", "«slope[others[i]] / slope[k]»", "Ball.Zero", ORBITS),
    Term("O5", "the check of the equations' period", "ForcedOrbit",
         "«new Periodicity(model).HoldsFor(period)»", "true", CONDITIONS),
    Term("O5", "the check of the guards at the start", "Model", "«!guard.ContainsZero»", "true", CONDITIONS),
    Term("R1", "the check that no reset falls on the event", "FirstReturn",
         "!«IsSmoothArrival(arrival, path)»", "true", ORBITS),
    Term("R1", "the motion of the event", "FirstReturn",
         "«BallMatrix.OfColumn(slope)»", "0 * BallMatrix.OfColumn(slope)", ORBITS),
    Term("N2", "a product's terms of high degree", "TaylorModel",
         "«Up.Product(size, right.SizeAbove(reached))»", "0.0", MODELS),
    Term("N2", "a product's late terms", "TaylorModel", "«Up.Product(own[order], late)»", "0.0", MODELS),
    Term("N2", "a product's rounding", "TaylorModel",
         "«Up.Rounding(orders, Up.Product(size * (1L << degree), doubled))»", "0.0", MODELS),
    Term("N2", "the first factor's remainder", "TaylorModel",
         "«Up.Product(left.Remainder, right.Bound)»", "0.0", MODELS),
    Term("N2", "the second factor's remainder", "TaylorModel",
         "«Up.Product(left.Size, right.Remainder)»", "0.0", MODELS),
    Term("N2", "a sum's rounding", "TaylorModel", "«Up.Rounding(1, result.Size)»", "0.0", MODELS),
    Term("N3", "a function's tail", "ModelFunctions", "sum.Widen(«tail»)", "0.0", MODELS),
    Term("N4", "the terms that a lower degree drops", "TaylorModel",
         "Up.Sum(Remainder, «SizeAbove(degree)»)", "0.0", MODELS),
    Term("N4", "the width of a time", "TaylorModel.Parts", "Remainder, «moved»,", "0.0", MODELS),
    Term("N4", "the rounding at a time", "TaylorModel.Parts", "«Up.Rounding(LastOrder, Size)»", "0.0", MODELS),
    Term("N4", "a substitution's rounding", "TaylorModel.Parts", "«Up.Rounding(highest + 1, Size)»", "0.0", MODELS),
    Term("N5", "the check that a derivative keeps its sign", "Peak", ">= «bends[variable]»", "0.0", MODELS),
    Term("N6", "the radius of a zonotope's matrix", "Zonotope",
         "Up.Sum(rounding, «unknown»)", "new double[hull.Length]", MODELS),
    Term("N6", "the rounding of its generators", "Zonotope", "«Up.Rounding(size, sum)»", "0.0", MODELS),
    Term("N6", "what its frame leaves over", "Zonotope",
         "Up.Sum(«leftover», edgeRounding)", "new double[size]", MODELS),
    Term("N7", "the initial remainder", "PolynomialSet", "model => «model.Remainder»", "0.0", SETS),
    Term("N8", "the residual", "StepLinearisation", "Up.Sum(«residual», UpperBound", "new double[size]", SETS),
    Term("N9", "the sag of Y below its chord", "StepFlowModel", "«Math.Min(1, (order - 1) / 4.0)»", "0.0", SETS),
    Term("N9", "the end of the chord", "StepFlowModel", "«end.Hull[row]»", "0.0", SETS),
    Term("N10", "the spread of the Jacobian", "StepLinearisation", "«jacobian[index].Spread»", "0.0", SETS),
    Term("N10", "the defect of Y", "StepLinearisation", "entry => «entry.Bound»", "0.0", SETS),
    Term("N10", "the growth of the drift", "StepLinearisation", "Up.Product(«0.5»,", "0.0", SETS),
    Term("N10", "the radius in the Jacobian", "SetStep", "model.Widen(«guess[c]»)", "0.0", SETS),
    Term("N10", "the check of the guessed radius", "SetStep", "«Up.IsWithin(radius, guess)»", "true", SETS),
    Term("N11", "the drift", "SetStep", "«Up.Product(position.Upper, drift[c])»", "0.0", SETS),
    Term("N11", "the drift over the whole step", "SetStep",
         "Up.Sum(carried, «drift»)", "new double[carried.Length]", SETS),
    Term("K4", "the test of transversality", "Departure",
         "«branch.First == way» ||", "branch.First is not null", SWITCHES),
    Term("K6", "the scan of the guards", "ProvedPath.Switching", "share = «scan.SafeShare(mode.Guards[index])»", "1.0",
         CROSSINGS),
    Term("K7", "the saltation in the matrix", "Crossing", "«saltation * normal[column]»", "Ball.Zero", CROSSINGS),
    Term("K7", "the saltation in the state", "Crossing", "«distance * saltation»", "Ball.Zero", CROSSINGS),
    Term("K7", "the radius of the crossing's centre", "Leap", "«Centre[row].Radius»", ZERO, CROSSINGS),
    Term("K8", "the slack of a kink", "Tube", "each => «each * length.ScaleByPowerOfTwo(-1)»", ZERO, SWITCHES),
    Term("K10", "the slack of a power", "Slack", "? «PowerOf(most, exponent)»", ZERO, POWERS),
    Term("K11", "the search for a steep loop", "Influences", "«term.IsSteep» &&", "false", POWERS),
    Term("K12", "the test on a face", "PowerDomain", "«!StaysIn(orthant, place, ranges)»", "false", POWERS),
    Term("K12", "the signs at the start", "PowerDomain", "«IsNotNegative(start[place])»", "true", POWERS),
    Term("K12", "the rate of a base", "PowerDomain", "«!IsPushedBack()»", "false", POWERS),
    Term("K12", "the signs that a reset ends", "Instant", "place => «assigned[place] is null»", "true", POWERS),
]


def stop(message):
    print(message, file=sys.stderr)
    sys.exit(2)


def pattern(code):
    """Matches the code however its lines are wrapped."""
    return r"\s*".join(map(re.escape, re.findall(r"\w+|\S", code)))


def locate(root, term):
    """The file and the span of a term's expression, or None unless it stands in exactly one place."""
    before, expression, after = map(pattern, re.split("[«»]", term.place))
    places = [(path, match.span(1))
              for path in root.glob(f"src/*/Proof/**/{term.file}.cs")
              for match in re.finditer(rf"{before}\s*({expression})\s*{after}", path.read_text("utf-8"))]
    return places[0] if len(places) == 1 else None


def rewrite(root):
    """The new text of each file, in which every term stands behind the switch."""
    lost = [f"{term.file}.cs: {term.place}" for term in TERMS if not locate(root, term)]
    if lost:
        stop("Each of these must occur exactly once; update TERMS:\n" + "\n".join(lost))
    edits = {}
    for number, term in enumerate(TERMS):
        path, (start, end) = locate(root, term)
        expression = path.read_text("utf-8")[start:end]
        switched = f'(Certode.Arbitrary.Mutant.Name == "{number}" ? ({term.without}) : ({expression}))'
        edits.setdefault(path, []).append((start, end, switched))
    texts = {}
    for path, spans in edits.items():
        text = path.read_text("utf-8")
        for start, end, switched in sorted(spans, reverse=True):
            text = text[:start] + switched + text[end:]
        texts[path] = text
    return texts


def build(copy, projects):
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "artifacts", "bin", "obj"))
    for path, text in rewrite(copy).items():
        path.write_text(text, "utf-8")
    (copy / "src/Arbitrary/Mutant.cs").write_text(SWITCH, "utf-8")
    for project in sorted(projects):
        command = ["dotnet", "build", f"tests/{project}", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false",
                   "-o", f"built/{project}"]
        done = subprocess.run(command, cwd=copy, capture_output=True, text=True)
        if done.returncode:
            stop(done.stdout + done.stderr)


def first_failure(copy, tests, mutant):
    """The name and message of the first test that fails, or None. A crash or a hang is no catch."""
    project, names = tests
    results = copy / "results.trx"
    results.unlink(missing_ok=True)
    done = subprocess.run(
        ["dotnet", "test", f"built/{project}/Certode.{project}.Tests.dll", "--filter", f"FullyQualifiedName~{names}",
         "--logger", f"trx;LogFileName={results}",
         "--", "xUnit.StopOnFail=true", "RunConfiguration.TestSessionTimeout=600000"],
        cwd=copy, env={**os.environ, "CERTODE_MUTANT": mutant, "DiffEngine_Disabled": "true"},
        capture_output=True, text=True)
    runs = ElementTree.parse(results).findall(".//{*}UnitTestResult") if results.exists() else []
    for run in runs:
        if run.get("outcome") == "Failed":
            return ".".join(run.get("testName").split("(")[0].split(".")[-2:]), run.findtext(".//{*}Message", "")
    if done.returncode or not runs:
        stop(f"The tests {names} did not run to their end.\n{done.stdout}{done.stderr}")
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("words", nargs="*",
                        help="only the terms with one of these labels, such as P9, or words in their name")
    parser.add_argument("--check", action="store_true", help="only check that each term is still found in the sources")
    parser.add_argument("--verbose", action="store_true", help="also print how each test failed")
    arguments = parser.parse_args()
    rewrite(ROOT)
    chosen = [(number, term) for number, term in enumerate(TERMS)
              if not arguments.words or any(word == term.label or word in term.name for word in arguments.words)]
    if not chosen:
        stop("No term has such a label or name.")
    if arguments.check:
        print(f"All {len(TERMS)} terms are found.")
        return 0

    missed = []
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy"
        build(copy, {term.tests[0] for _, term in chosen})
        for tests in sorted({term.tests for _, term in chosen}):
            if failure := first_failure(copy, tests, "none"):
                stop("A test fails with every term in place: " + "\n".join(failure))
        print("| label | left out | first test to fail |\n|---|---|---|")
        for number, term in chosen:
            failure = first_failure(copy, term.tests, str(number))
            missed += [] if failure else [term]
            print(f"| {term.label} | {term.name} | {f'`{failure[0]}`' if failure else '**none**'} |", flush=True)
            if failure and arguments.verbose:
                message = failure[1].split("with exception:")[-1].strip().split("\n   at ")[0]
                print("    " + message.replace("\n", " ")[:200], file=sys.stderr)
    print(f"\n{len(chosen) - len(missed)} of {len(chosen)} caught")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
