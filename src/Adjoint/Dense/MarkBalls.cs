using Certode.Arbitrary;

namespace Certode.Adjoint;

internal static class MarkBalls
{
    /// <summary>Balls that hold the exact state at a mesh point.</summary>
    public static Ball[] Balls(this Mark mark)
    {
        var balls = new Ball[mark.State.Length];
        for (int index = 0; index < balls.Length; index++)
        {
            balls[index] = new(mark.State[index], mark.Bound[index], mark.Bits);
        }

        return balls;
    }
}
