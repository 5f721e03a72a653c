using Certode.Arbitrary;

namespace Certode.Equations.Tests;

public class FuzzTests
{
    private static readonly string[] Fragments =
    [
        .. "( ) [ ] { } , ; = ' ^ ** * / + - +/- ± ! @ % # \\ \" . .. < 0 1 9 -1 .5 1e300 e x a t pi j i' [j] [j-2] [0..2] (0) d/dt".Split(
            ' '
        ),
        .. "sin( exp( ln( sqrt( atan2( tan( acos( sum(0,2)of( shift( heav( f( ^9^9^9 *0 /0 -x total= t0=".Split(' '),
        " ",
        "\n",
        "\r",
        "\t",
        "\0",
        "\u2212",
        "\uD800",
        "\npar ",
        "\ninit ",
        "\naux ",
        "\ndone",
        "\n%[1..2]\n",
    ];

    private static readonly string[] Seeds =
    [
        .. Problem.ExampleNames.Where(name => name != "lorenz96").Select(Problem.ExampleText),
        "par a=1+/-.1,n=2\n!b=a^2\nf(x,y)=x/y\nu[0..2]'=sum(0,n)of(shift(u0,i'))*f(b,[j+1])\nu[0..2](0)=[j]+/-a\naux s=u0-t\n@ t0=1",
        "%[1..2]\nx[j]'=-y[j]\\\n+2\ny[j]'=x[j]^-2\n%\ninit x1=1,x2=2",
        "x'=-a*x\npar a=2\nx(0)=1",
    ];

    [Fact]
    public void DamagedFilesGiveAProblemOrALocatedError()
    {
        const int Trials = 6000;
        Random random = new(20130612);
        int read = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Seeds[random.Next(Seeds.Length)];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1),
                    end = Math.Min(text.Length, at + random.Next(3));
                text = text[..at] + (random.Next(5) == 0 ? "" : Fragments[random.Next(Fragments.Length)]) + text[end..];
            }

            Exception failure = Record.Exception(() => read += Reads(text) ? 1 : 0);
            Assert.True(failure is null, $"{text}\n{failure}");
        }

        Assert.InRange(read, Trials / 10, Trials * 9 / 10);
    }

    private static bool Reads(string text)
    {
        Problem problem;
        try
        {
            problem = Problem.Parse(text);
            problem.Compile();
        }
        catch (ProblemException error)
        {
            Assert.InRange(error.Line, 1, text.Count(character => character is '\n' or '\r') + 1);
            Assert.InRange(error.Column, 1, error.LineText!.Length + 1);
            return false;
        }

        var copy = Problem.Parse(problem.ToOde());
        Assert.Equal(problem.Compile().Names, copy.Compile().Names);
        Assert.Equal(problem.Auxiliaries, copy.Auxiliaries);
        Assert.Equal(problem.EndTime, copy.EndTime);
        Assert.All(problem.FirstSlopes().Zip(copy.FirstSlopes()), ((Ball First, Ball Second) pair) =>
            Assert.True(pair.First.IsFinite == pair.Second.IsFinite && pair.First.Overlaps(pair.Second))
        );
        return true;
    }
}
