<?php
// The settings of a new Laravel app, as far as a login needs them.

$storage = getenv('STORAGE');

return [
    'app' => [
        'key' => getenv('APP_KEY'),
        'cipher' => 'AES-256-CBC',
        'debug' => false,
        'locale' => 'en',
        'providers' => [
            Illuminate\Auth\AuthServiceProvider::class,
            Illuminate\Cache\CacheServiceProvider::class,
            Illuminate\Cookie\CookieServiceProvider::class,
            Illuminate\Database\DatabaseServiceProvider::class,
            Illuminate\Encryption\EncryptionServiceProvider::class,
            Illuminate\Filesystem\FilesystemServiceProvider::class,
            Illuminate\Foundation\Providers\FoundationServiceProvider::class,
            Illuminate\Hashing\HashServiceProvider::class,
            Illuminate\Session\SessionServiceProvider::class,
            Illuminate\Translation\TranslationServiceProvider::class,
            Illuminate\Validation\ValidationServiceProvider::class,
            Illuminate\View\ViewServiceProvider::class,
        ],
    ],
    'auth' => [
        'defaults' => ['guard' => 'web'],
        'guards' => ['web' => ['driver' => 'session', 'provider' => 'users']],
        'providers' => ['users' => ['driver' => 'eloquent', 'model' => User::class]],
    ],
    'cache' => [
        'default' => 'file',
        'stores' => ['file' => ['driver' => 'file', 'path' => "$storage/cache"]],
    ],
    'database' => [
        'default' => 'sqlite',
        'connections' => ['sqlite' => ['driver' => 'sqlite', 'database' => "$storage/database.sqlite"]],
    ],
    // The default is slow on purpose.
    'hashing' => ['driver' => 'bcrypt', 'bcrypt' => ['rounds' => 4]],
    'logging' => [
        'default' => 'stderr',
        'channels' => ['stderr' => ['driver' => 'single', 'path' => 'php://stderr']],
    ],
    'session' => [
        'driver' => 'file',
        'files' => "$storage/sessions",
        // In minutes.
        'lifetime' => is_file("$storage/lifetime") ? file_get_contents("$storage/lifetime") / 60 : 120,
        'expire_on_close' => false,
        'encrypt' => false,
        'lottery' => [0, 100],
        'cookie' => 'laravel_session',
        'path' => '/',
        'domain' => null,
        'secure' => false,
        'http_only' => true,
        'same_site' => 'lax',
    ],
    'view' => ['paths' => [], 'compiled' => $storage],
];
