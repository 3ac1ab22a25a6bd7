using FatigueGrpc.Cli.Inspecting;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Damages each kind of table at random. Whatever it is then taken for, it must give finite numbers or a refusal.</summary>
public sealed class DamagedTableTests : ReaderTest, IDisposable
{
    private static readonly string[] Pieces =
        [",", ",,", "\n", "\n\n", "\"", "-", "0", "1e308", "NaN", "static", "*", "x", "R=1", "(", "10-20", "range", "N", "/", "%", " "];

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData("range\\mean,-10,0,10,Total\n20-30,5,0,1,6\n30-40,0,2.5,,2.5\n", "")]
    [InlineData(",1,2\n10,5,0\n20,0,2\n", "--grid from-to")]
    [InlineData("range from,range to,R,count\n0,10,0.1,500\n10,20,-1,50\n", "")]
    [InlineData("Frequency (Hz),PSD (ksi^2/Hz)\n1,5\n2,6\n3,0\n", "")]
    [InlineData("file,hours,wind,state\na.csv,10,8,parked\nb.csv,,12,\n", "")]
    [InlineData("channel,material,scf\nA,iiw:90,1.2\nB,,1\n", "")]
    [InlineData(
        "Material,a,b,Coupon,Smax,Smin,R,Nf,F/S\nA,1,x,A1,800,,*,1,F\nnote\nA,2,y,A2,300,30,0.1,900,F\nB,1,x,B1,,-200,10,1e7,S\n",
        "")]
    [InlineData("Plate\nSmax,R,Nf\n300,0.1,900\n\nNf,Sa,Lab\n500,10,A\n700,20,B\n", "--rows 6- --where Lab!=C")]
    public void A_damaged_table_is_read_or_refused(string good, string flags)
    {
        Assert.True(IsRead(good, flags));
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var text = good;
            for (var edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
            {
                var at = random.Next(text.Length);
                text = text.Remove(at, Math.Min(random.Next(8), text.Length - at)).Insert(at, Pieces[random.Next(Pieces.Length)]);
            }

            var error = Record.Exception(() => IsRead(text, flags));
            Assert.True(error is null, $"{text}\n{error}");
        }
    }

    private bool IsRead(string text, string flags)
    {
        File.WriteAllText(_path, text);
        try
        {
            var found = new Inspector(_path, Options(flags)).Inspect(wanted: null);
            var numbers = found.FirstRows.SelectMany(row => row.Fields).Select(field => field.Value).OfType<double>();
            Assert.All(numbers, number => Assert.True(double.IsFinite(number)));
            return found.Problem is null;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
