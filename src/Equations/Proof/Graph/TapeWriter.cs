using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>Lays out the part of a graph that some outputs need as a <see cref="Tape"/>.</summary>
internal static class TapeWriter
{
    public static Tape Write(NodeStore store, List<Node> outputs)
    {
        Node[] nodes = store.Below(outputs, node => !node.IsConstant);
        int[] places = Places(nodes);
        var instructions = new Instruction[nodes.Length];
        List<Node> constants = [];
        for (int index = 0; index < nodes.Length; index++)
        {
            Node node = nodes[index];
            if (node.IsConstant)
            {
                instructions[index] = new(Operation.Constant, constants.Count, constants.Count);
                constants.Add(node);
            }
            else
            {
                int component = Math.Max(node.LastVariable, 0);
                instructions[index] = node.HasOperands ? Link(node, places) : new(node.Operation, component, component);
            }
        }

        return new(instructions, Select(outputs, places), Constants(store, constants)) { Lines = Lines(nodes) };
    }

    public static ConstantTable Constants(NodeStore store, List<Node> constants)
    {
        Node[] nodes = store.Below(constants, _ => true);
        int[] places = Places(nodes);
        var program = new Instruction[nodes.Length];
        var numbers = new Rational?[nodes.Length];
        for (int index = 0; index < nodes.Length; index++)
        {
            Node node = nodes[index];
            program[index] = node.HasOperands ? Link(node, places) : new(Operation.Constant, index, index);
            numbers[index] = node.IsNumber ? node.Number : null;
        }

        return new(program, numbers, Select(constants, places));
    }

    private static Dictionary<int, int> Lines(Node[] nodes)
    {
        Dictionary<int, int> lines = [];
        for (int index = 0; index < nodes.Length; index++)
        {
            if (nodes[index] is { IsPartial: true, Place: { } place })
            {
                lines[index] = place.Line;
            }
        }

        return lines;
    }

    private static Instruction Link(Node node, int[] places) =>
        new(node.Operation, places[node.Left.Id], places[node.Right.Id]);

    private static int[] Places(Node[] nodes)
    {
        int[] places = new int[nodes.Length == 0 ? 0 : nodes[^1].Id + 1];
        for (int index = 0; index < nodes.Length; index++)
        {
            places[nodes[index].Id] = index;
        }

        return places;
    }

    private static int[] Select(List<Node> nodes, int[] places)
    {
        int[] selected = new int[nodes.Count];
        for (int index = 0; index < selected.Length; index++)
        {
            selected[index] = places[nodes[index].Id];
        }

        return selected;
    }
}
