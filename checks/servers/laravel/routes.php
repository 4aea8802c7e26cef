<?php
// The login and logout of Laravel's authentication guide, at Fortify's URLs and with its throttling.

use Illuminate\Cache\RateLimiting\Limit;
use Illuminate\Http\Request;
use Illuminate\Support\Facades\{Auth, File, Hash, RateLimiter, Route};
use Illuminate\Validation\ValidationException;

RateLimiter::for('login', function (Request $request) {
    // The other users log in more often than any person would.
    return $request->email === 'lee@example.com' ? Limit::perMinute(5) : Limit::none();
});

Route::middleware('web')->group(function () {
    // Stands in for Sanctum's route, which also leaves all the work to the `web` middleware.
    Route::get('/sanctum/csrf-cookie', fn () => response()->noContent());

    Route::post('/login', function (Request $request) {
        $credentials = $request->validate(
            ['email' => 'required', 'password' => 'required'],
            ['required' => 'The :attribute field is required.'],
        );
        if ($request->email === 'tom@example.com' && Auth::validate($credentials)) {
            $request->session()->put('awaits_code', Auth::getLastAttempted()->id);
            return ['two_factor' => true];
        }
        if (!Auth::attempt($credentials, $request->boolean('remember'))) {
            throw ValidationException::withMessages(['email' => 'These credentials do not match our records.']);
        }
        $request->session()->regenerate();
        return response()->noContent();
    })->middleware(['guest', 'throttle:login']);

    // Stands in for Fortify's second factor, which only tom has.
    Route::post('/two-factor-challenge', function (Request $request) {
        if ($request->code !== '123456' || !Auth::loginUsingId($request->session()->pull('awaits_code'))) {
            throw ValidationException::withMessages(['code' => 'The code is wrong.']);
        }
        $request->session()->regenerate();
        return response()->noContent();
    })->middleware('guest');

    Route::post('/register', function (Request $request) {
        $account = $request->validate(
            ['name' => 'required', 'email' => 'required|unique:users', 'password' => 'required'],
            ['unique' => 'The :attribute has already been taken.'],
        );
        Auth::login(User::create([...$account, 'password' => Hash::make($account['password'])]));
        return response()->noContent();
    })->middleware('guest');

    Route::middleware('auth')->group(function () {
        Route::post('/logout', function (Request $request) {
            Auth::logout();
            $request->session()->invalidate();
            $request->session()->regenerateToken();
            return response()->noContent();
        });
        Route::get('/api/user', fn (Request $request) => $request->user());
        Route::match(['GET', 'POST'], '/api/notes', fn (Request $request) => ['username' => $request->user()->name]);
    });
});

Route::prefix('_test')->group(function () {
    $dropSessions = fn () => File::delete(File::files(config('session.files')));

    Route::post('lifetime', fn (Request $request) => File::put(base_path('lifetime'), $request->seconds));
    Route::post('dropSessions', $dropSessions);
    Route::post('revoke', function () use ($dropSessions) {
        $dropSessions();
        User::query()->update(['remember_token' => null]);
    });
});
