namespace Certode.Adjoint.Search.Planning;

/// <summary>A piecewise constant function of the share of a run that has passed.</summary>
/// <param name="Starts">
/// Where each value starts to hold, in rising order. The first value also holds before its start.
/// </param>
/// <param name="Values">The values; at least one.</param>
internal sealed record Staircase(double[] Starts, double[] Values)
{
    public double At(double position)
    {
        int low = 0;
        int high = Starts.Length;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (Starts[middle] <= position)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Values[low];
    }
}
