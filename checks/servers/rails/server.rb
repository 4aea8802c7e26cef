# Rails with Devise, as their generators set them up, and the recipe's Ruby from $RECIPE.
# Listens on a free loopback port, prints its origin, and ends when standard input closes.
ENV["RAILS_ENV"] = "production"

require "tmpdir"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "devise"
require "puma"
require "puma/server"

PASSWORD = "correct-horse"
FOLDER = Dir.mktmpdir("authogonal-rails-")
at_exit { FileUtils.remove_entry(FOLDER) }
ENV["DATABASE_URL"] = "sqlite3:#{FOLDER}/db.sqlite3?timeout=5000"

FileUtils.cp_r("#{__dir__}/app", FOLDER)
# The recipe names each of its files in a comment.
ENV.fetch("RECIPE").split(/^# (\S+\.rb)$/).drop(1).each_slice(2) do |path, code|
  FileUtils.mkdir_p(File.dirname("#{FOLDER}/#{path}"))
  File.write("#{FOLDER}/#{path}", code)
end

class App < Rails::Application
  config.load_defaults 6.1
  config.root = FOLDER
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = SecureRandom.hex(64)
  config.logger = Logger.new($stderr)
  config.log_level = :error

  routes.append do
    match "api/notes", to: "notes#show", via: %i[get post]
    %w[lifetime revoke guard].each { |name| post "_test/#{name}", to: "controls##{name}" }
  end
end

Devise.setup do |config|
  require "devise/orm/active_record"
  config.case_insensitive_keys = [:email]
  config.sign_out_via = :delete
  config.maximum_attempts = 5
  config.unlock_strategy = :time
  # The default is slow on purpose.
  config.stretches = 1
end

App.initialize!

ActiveRecord::Base.connection.create_table :users do |table|
  table.string :email, :encrypted_password
  table.datetime :remember_created_at, :locked_at
  table.integer :failed_attempts, default: 0
end
User.reset_column_information
%w[ada bob lee].each { |name| User.create!(email: "#{name}@example.com", password: PASSWORD) }

ApplicationController.before_action do
  # By default the cookie has no expiry, and that stays unless a test wants to wait for one.
  seconds = ControlsController.seconds
  request.session_options[:expire_after] = seconds if seconds&.<(60)
end
Users::SessionsController.skip_before_action :refuse_second_login, if: -> { ControlsController.skips_guard }

server = Puma::Server.new(App, Puma::Events.new($stderr, $stderr), max_threads: 4)
port = server.add_tcp_listener("127.0.0.1", 0).addr[1]
server.run
puts "http://127.0.0.1:#{port}"
$stdout.flush
$stdin.read
