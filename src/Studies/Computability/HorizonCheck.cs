namespace Certode.Studies;

/// <summary>How far one number of digits reaches.</summary>
/// <param name="Digits">The decimal digits kept at every step.</param>
/// <param name="Predicted">The length of time that the model gives; null if errors do not grow exponentially.</param>
/// <param name="Certified">The proved horizon of a run with those digits.</param>
public sealed record HorizonCheck(int Digits, double? Predicted, CertifiedHorizon Certified);
