// ASP.NET Core Identity's MapIdentityApi, as its documentation sets it up.
// Listens on a free loopback port, prints its origin, and ends when standard input closes.
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication.BearerToken;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

var builder = WebApplication.CreateBuilder();
builder.Logging.ClearProviders();
builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
builder.Services.AddAuthorization();
builder.Services.AddScoped<IUserStore<IdentityUser>, MemoryUserStore>();
builder.Services.AddIdentityApiEndpoints<IdentityUser>(options =>
    options.Password = new() { RequireDigit = false, RequireUppercase = false });

var app = builder.Build();
app.MapIdentityApi<IdentityUser>();
app.MapPost("/logout", (SignInManager<IdentityUser> signIn) => signIn.SignOutAsync())
    .RequireAuthorization();
app.MapMethods("/api/notes/", ["GET", "POST"], (ClaimsPrincipal user) =>
    new { username = user.Identity.Name.Split('@')[0] }).RequireAuthorization();

app.MapPost("/_test/lifetime", (
    Lifetime lifetime,
    IOptionsMonitor<BearerTokenOptions> bearer,
    IOptionsMonitor<CookieAuthenticationOptions> cookie) =>
{
    var span = TimeSpan.FromSeconds(lifetime.Seconds);
    bearer.Get(IdentityConstants.BearerScheme).BearerTokenExpiration = span;
    cookie.Get(IdentityConstants.ApplicationScheme).ExpireTimeSpan = span;
});
app.MapPost("/_test/revoke", async (
    UserManager<IdentityUser> users,
    IOptions<SecurityStampValidatorOptions> stamps) =>
{
    // By default a cookie is held against the stamp only every 30 minutes.
    stamps.Value.ValidationInterval = TimeSpan.Zero;
    foreach (var user in users.Users.ToList()) await users.UpdateSecurityStampAsync(user);
});
app.MapPost("/_test/secondFactor", async (SecondFactor factor, UserManager<IdentityUser> users) =>
{
    var user = await users.FindByEmailAsync(factor.Email);
    await users.ResetAuthenticatorKeyAsync(user);
    await users.SetTwoFactorEnabledAsync(user, true);
    return await users.GetAuthenticatorKeyAsync(user);
});

using (var scope = app.Services.CreateScope())
{
    var users = scope.ServiceProvider.GetRequiredService<UserManager<IdentityUser>>();
    foreach (var name in new[] { "ada", "bob", "lee", "tom" })
    {
        var email = $"{name}@example.com";
        await users.CreateAsync(new IdentityUser(email) { Email = email }, "correct-horse");
    }
}

app.Urls.Add("http://127.0.0.1:0");
await app.StartAsync();
Console.WriteLine(app.Urls.Single());
await Console.In.ReadToEndAsync();

record Lifetime(int Seconds);

record SecondFactor(string Email);
