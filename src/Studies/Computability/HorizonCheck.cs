namespace Certode.Studies;

/// <summary>How far one number of digits reaches.</summary>
public sealed record HorizonCheck
{
    internal HorizonCheck(int digits, double? predicted, CertifiedHorizon certified) =>
        (Digits, Predicted, Certified) = (digits, predicted, certified);

    /// <summary>The decimal digits kept at every step.</summary>
    public int Digits { get; }

    /// <summary>The length of time that the model gives; null if errors do not grow exponentially.</summary>
    public double? Predicted { get; }

    /// <summary>The proved horizon of a run with those digits.</summary>
    public CertifiedHorizon Certified { get; }
}
