using System.Text;
using Certode.Equations;

namespace Certode.Studies.Tests;

public class TableReaderTests
{
    private const string Clean = "0 1 0 | 0.5 -0.25 1250.5";

    private static readonly Problem Plane = Problem.Parse("x'=y\ny'=-x\ninit x=1");

    [Theory]
    [InlineData("t,x,y\n0,1,0\n0.5,-0.25,1250.5\n")]
    [InlineData("0,1,0\r\n0.5,-0.25,1250.5")]
    [InlineData("Y,Time,X\r0,0,1\r1250.5,.5,-.25\r")]
    [InlineData("t;x;y\n0;1;0\n0,5;-0,25;1.250,5\n;;\n")]
    [InlineData("sep=;\nt;x;y\n0;1,000;0\n0,500;-0,250;1250,500")]
    [InlineData("t\tx\ty\tnote\n0\t1\t0\ta, b\n0,5\t\u22120,25\t1\u00A0250,5\t\n")]
    [InlineData("0,0 1,0 0,0\n0,5 -0,25 1250,5")]
    [InlineData("   0.0D+00   1.0D+00   0.0D+00\n   5.0D-01  -2.5d-01   0.12505+004 \n")]
    [InlineData("0\t\t1\t0\n0.5\t-0.25\t1250.5")]
    [InlineData("# t y x\n0.0e+00,0,1\n5e-1,1250.5,-0.25")]
    [InlineData("% columns: y, t, x\n% made on 2024-01-02\n0 0 1\n1250.5 0.5 -0.25")]
    [InlineData("My run, 2024\n\nt,x,y\ns,m,m/s\n\n0,1,0 # start\n# restart\nt,x,y\n0.5,-0.25,1250.5\nEnd of file")]
    [InlineData("Output of RK4\n0 1 0\n0.5 -0.25 1250.5")]
    [InlineData("tolerances,1e-6,1e-9\nt,x,y\n0,1,0\n0.5,-0.25,1250.5")]
    [InlineData("Run,,\n0,1,0\n0.5,-0.25,1250.5")]
    [InlineData(",t,x,y,energy\n0,0,1,0,nan\n1,0.5,-0.25,1250.5,")]
    [InlineData("0,1,2\n0.0,1.0,0.0\n0.5,-0.25,1250.5")]
    [InlineData("\"t\" \"x\" \"y\"\n\"1\" 0 1 0\n\"2\" 0.5 -0.25 1250.5")]
    [InlineData("timestamp,value1,value2\n0.0f0,1.0f0,0\n0.5,-0.25,1250.5")]
    [InlineData("t,u[2],u[1]\n0,0,1\n0.5,1250.5,-0.25")]
    [InlineData("Var1,Var2,Var3\n0,1,0\n0.5,-0.25,1250.5")]
    [InlineData("time (s)  y(t)  x [m]\n0 0 1\n0.5 1250.5 -0.25")]
    [InlineData(
        "\"t\",\"x\",\"y\",\"a\nnote\"\n\"0\",\"1\",\"0\",\"say \"\"hi\"\",\nthen\"\n\"0.5\",\"-0.25\",\"1,250.5\""
    )]
    [InlineData("0 1 0 7 8\n0.5 -0.25 1250.5 7 8")]
    [InlineData("a,b,c,d,t,e,x,y\np,q,r,s,0,u,1,0\np,q,r,s,0.5,u,-0.25,1250.5")]
    [InlineData("| t | x | y |\n|---|---|---|\n| 0 | 1 | 0 |\n| 0.5 | -0.25 | 1250.5 |")]
    public void EachFormGivesTheCleanRows(string text) => Assert.Equal(Clean, Show(SolverOutput.Parse(text, Plane)));

    [Theory]
    [InlineData("t,x,y\n0,1,0\n0.5,abc,1", "row 3, column x: 'abc' is not a number")]
    [InlineData("t,x,y\n0,?,?\n0.5,1,1", "row 2, column x: '?' is not a number")]
    [InlineData("t,x,y\n?,?,?\n0,1,0\n0.5,,1", "row 4, column x: the cell is empty")]
    [InlineData("t,x,y\n0,1,0\n0.5,1,NaN", "row 3, column y: 'NaN' is not a finite number")]
    [InlineData("t,x,y\n0,1,0\nabc,1,1", "row 3, column t: 'abc' is not a number")]
    [InlineData("t,x,y\n0,1,0\n0.5,1,1e999999", "row 3, column y: '1e999999' is not a number: its exponent")]
    [InlineData("t,x,y\n0,1,0\n0.5,1", "row 3: it has 2 cells, but the header has 3")]
    [InlineData("t,x,y\n0,1,0\n0,5,0,25,1", "row 3: it has 5 cells, but the header has 3; numbers with decimal commas")]
    [InlineData("t,x,y\n0,1,0\nrestart\n1,1,1", "row 3: text stands among the rows")]
    [InlineData("t\tx\ty\n0\t1\t0\n1\t1,250\t2", "row 3, column x: in '1,250' the comma may")]
    [InlineData("t;x;y\n0;1;0\n0,5;1.250;2", "row 3, column x: in '1.250' the point may")]
    [InlineData("t,x,v\n0,1,0", "row 1: the header has no column for the variable y")]
    [InlineData("t x\n0 1", "row 1: the header has no column for the variable y")]
    [InlineData("a,b,c\n0,1,0", "row 1: the header has no column for the variable x")]
    [InlineData("t,x,y,x\n0,1,0,1", "row 1: the header names x twice")]
    [InlineData("step,x,y\n0,1,0", "row 1: the header has no column for the time")]
    [InlineData("0,1\n1,2", "row 1: it has 2 columns and no header")]
    [InlineData("0,0,1,0\n1,0.5,0.8,0.4", "row 1: it has 4 columns and no header")]
    [InlineData("1,0,0\n0.8,-0.4,0.5", "row 1: it holds the initial values, but not in the order")]
    [InlineData("0.5,2,3\n0.8,4,5\n0.7,6,7", "row 3: the first column turns back")]
    [InlineData("t,x,y\n#VALUE!,1,0\n1,1,1", "row 2, column t: '#VALUE!' is not a number")]
    [InlineData("t,x,y\n0,1,0\n#N/A,1,0\n1,1,1", "row 3, column t: '#N/A' is not a number")]
    [InlineData("x,y,energy\n1,0,0.5", "row 1: the header has no column for the time")]
    [InlineData("t,x,y\n", "no rows of numbers")]
    [InlineData(" \n", "the file is empty")]
    public void WhatIsAmbiguousNamesTheRowAndTheCause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ProblemException>(() => SolverOutput.Parse(text, Plane)).Message);

    [Theory]
    [InlineData("NA")]
    [InlineData("1.#QNAN")]
    [InlineData("-1.#IND00")]
    [InlineData("1.#INF00e+000")]
    [InlineData("Indeterminate")]
    [InlineData("None")]
    [InlineData("#ZAHL!")]
    [InlineData("#NV")]
    [InlineData("diverged")]
    [InlineData("?")]
    public void LastRowsThatHoldNoNumbersAreNoFooter(string word)
    {
        foreach (string separator in new[] { ",", ";", "\t", " " })
        {
            foreach (string header in new[] { "", "t,x,y\n" })
            {
                foreach (
                    string last in new[] { $"{word},{word},{word}", $"1,{word},{word}", $"{word},1,1", $"1,1,{word}" }
                )
                {
                    string text = $"{header}0,1,0\n0.5,0.9,-0.5\n{last}\n".Replace(",", separator);
                    Exception refusal = Record.Exception(() => SolverOutput.Parse(text, Plane));
                    Assert.True(refusal is ProblemException, text);
                }
            }
        }
    }

    [Theory]
    [InlineData("t\tx\ty\n0\t1,500\t1,250.5")]
    [InlineData("t;x;y\n0;1.500;1.250,5")]
    public void AGroupedNumberShowsWhatEachMarkDoes(string text) =>
        Assert.Equal("0 1500 1250.5", Show(SolverOutput.Parse(text, Plane)));

    [Fact]
    public void NamedColumnsReplaceTheHeaderAndMayLeaveVariablesOut()
    {
        Assert.Equal(
            Clean,
            Show(SolverOutput.Parse("a,b,c,d\n0,9,0,1\n1250.5,9,0.5,-0.25", Plane, ["Y", "-", "t", "x"]))
        );
        Assert.Equal(["y"], Auditor.Audit(Plane, SolverOutput.Parse("0,0\n1,-0.8415", Plane, ["t", "y"])).Variables);
        Assert.Contains(
            "'w'",
            Assert.Throws<ArgumentException>(() => SolverOutput.Parse("0,1,0", Plane, ["t", "x", "w"])).Message
        );
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    [InlineData(12001)]
    [InlineData(28591)]
    public void EachEncodingIsReadWithAndWithoutItsMark(int codePage)
    {
        Encoding encoding = Encoding.GetEncoding(codePage);
        string path = Path.GetTempFileName();
        try
        {
            foreach (
                byte[] mark in (byte[][])
                    [
                        [],
                        encoding.GetPreamble(),
                    ]
            )
            {
                File.WriteAllBytes(path, [.. mark, .. encoding.GetBytes("t,x (µm),y\n0,1,0\n0.5,-0.25,1250.5\n")]);
                Assert.Equal(Clean, Show(SolverOutput.FromFile(path, Plane)));
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string Show(SolverOutput output) =>
        string.Join(" | ", output.Rows.Select(row => string.Join(' ', row.Values.Prepend(row.Time))));
}
