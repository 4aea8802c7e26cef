using System.Collections.Concurrent;
using System.Security.Claims;
using Microsoft.AspNetCore.Identity;
using Login = Microsoft.AspNetCore.Identity.IdentityUserLogin<string>;
using Token = Microsoft.AspNetCore.Identity.IdentityUserToken<string>;
using User = Microsoft.AspNetCore.Identity.IdentityUser;

/// <summary>Stands in for Entity Framework, which would need a NuGet feed.</summary>
class MemoryUserStore() : UserStoreBase<User, string, IdentityUserClaim<string>, Login, Token>(new())
{
    static readonly ConcurrentDictionary<string, User> ById = new();
    static readonly ConcurrentDictionary<(string, string), Token> Tokens = new();

    public override IQueryable<User> Users => ById.Values.AsQueryable();

    public override Task<IdentityResult> CreateAsync(User user, CancellationToken cancel)
    {
        ById[user.Id] = user;
        return Task.FromResult(IdentityResult.Success);
    }

    public override Task<IdentityResult> UpdateAsync(User user, CancellationToken cancel) =>
        CreateAsync(user, cancel);

    public override Task<User> FindByIdAsync(string id, CancellationToken cancel) =>
        Task.FromResult(ById.GetValueOrDefault(id));

    public override Task<User> FindByNameAsync(string name, CancellationToken cancel) =>
        Task.FromResult(ById.Values.FirstOrDefault(user => user.NormalizedUserName == name));

    public override Task<User> FindByEmailAsync(string email, CancellationToken cancel) =>
        Task.FromResult(ById.Values.FirstOrDefault(user => user.NormalizedEmail == email));

    protected override Task<User> FindUserAsync(string id, CancellationToken cancel) =>
        FindByIdAsync(id, cancel);

    public override Task<IList<Claim>> GetClaimsAsync(User user, CancellationToken cancel) =>
        Task.FromResult<IList<Claim>>([]);

    protected override Task<Token> FindTokenAsync(User user, string provider, string name, CancellationToken cancel) =>
        Task.FromResult(Tokens.GetValueOrDefault((user.Id, name)));

    protected override Task AddUserTokenAsync(Token token) =>
        Task.FromResult(Tokens[(token.UserId, token.Name)] = token);

    // No test deletes anything, or uses claims or external logins.
    static NotSupportedException Unused => new();
    public override Task<IdentityResult> DeleteAsync(User user, CancellationToken cancel) => throw Unused;
    protected override Task RemoveUserTokenAsync(Token token) => throw Unused;
    public override Task AddClaimsAsync(User user, IEnumerable<Claim> claims, CancellationToken cancel) => throw Unused;
    public override Task ReplaceClaimAsync(User user, Claim old, Claim claim, CancellationToken cancel) => throw Unused;
    public override Task RemoveClaimsAsync(User user, IEnumerable<Claim> claims, CancellationToken cancel) => throw Unused;
    public override Task<IList<User>> GetUsersForClaimAsync(Claim claim, CancellationToken cancel) => throw Unused;
    public override Task AddLoginAsync(User user, UserLoginInfo login, CancellationToken cancel) => throw Unused;
    public override Task RemoveLoginAsync(User user, string provider, string key, CancellationToken cancel) => throw Unused;
    public override Task<IList<UserLoginInfo>> GetLoginsAsync(User user, CancellationToken cancel) => throw Unused;
    protected override Task<Login> FindUserLoginAsync(string id, string provider, string key, CancellationToken cancel) => throw Unused;
    protected override Task<Login> FindUserLoginAsync(string provider, string key, CancellationToken cancel) => throw Unused;
}
